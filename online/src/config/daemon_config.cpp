#include "centmon/online/daemon_config.hpp"

#include <cmath>
#include <set>

#include "config/record_fields.hpp"
#include "config/require.hpp"
#include "transport/endpoint.hpp"

namespace centmon {
namespace {

constexpr std::size_t most_inputs = 128;

void require_within(const RecordFormat& format, const RecordField& field, const std::string& key) {
  require(field.offset < format.size && field.offset + field.size() <= format.size, key + ".offset",
          field.offset, fmt::format("the field ends past the record's {} bytes", format.size));
}

void check_records(const RecordFormat& format) {
  require(format.size > 0 && format.size <= 1U << 20U, "input.records.size", format.size,
          "must be from 1 to 1048576 bytes");
  if (!format.n_hits) throw InputError("input.records.n_hits is missing");
  for (const auto& [name, member] : record_fields) {
    const std::optional<RecordField>& field = format.*member;
    if (!field) continue;
    const std::string key = std::string("input.records.") + name;
    require_within(format, *field, key);
    const bool observable = member == &RecordFormat::n_hits || member == &RecordFormat::e_sp;
    require(observable || field->type < RecordField::Type::f32, key + ".type", "a float",
            "must be an integer type");
    require(observable ? std::isfinite(field->scale) && field->scale != 0 : field->scale == 1,
            key + ".scale", field->scale,
            observable ? "must be finite and not 0" : "only n_hits and e_sp can be scaled");
  }
  for (const auto& [name, field] : format.extra) {
    const std::string key = "input.records.extra." + name;
    require_within(format, field, key);
    require(std::isfinite(field.scale) && field.scale != 0, key + ".scale", field.scale,
            "must be finite and not 0");
  }
}

Endpoint checked(const std::string& key, const std::string& text, Side usual) {
  try {
    return Endpoint::parse(text, usual);
  } catch (const InputError& error) {
    throw InputError(key + ": " + error.what());
  }
}

}  // namespace

void DaemonConfig::check() const {
  monitor.check();
  require(inputs.size() <= most_inputs, "input", fmt::format("{} endpoints", inputs.size()),
          "at most 128 are allowed");
  std::set<std::string> addresses;
  for (const InputConfig& input : inputs) {
    const Endpoint endpoint = checked("input", input.endpoint, Side::connect);
    require(endpoint.address.ends_with('*') || addresses.insert(endpoint.address).second, "input",
            in_quotes(input.endpoint), "it is given twice, so its events would count twice");
    if (input.records) check_records(*input.records);
  }
  if (!publish.empty()) checked("publish", publish, Side::bind);
  if (!results.empty()) checked("results", results, Side::bind);
  if (!control.empty()) {
    require(checked("control", control, Side::bind).is_local() || !keys.secret_key.empty(),
            "control", in_quotes(control),
            "other machines can reach this address, so it needs keys; see `centmon keygen`");
  }
  require(notify.command.empty() || !notify.command[0].empty(), "notify.command", R"([""])",
          "must start with a program");
  require(notify.timeout_seconds > 0 && notify.timeout_seconds <= 3600, "notify.timeout",
          notify.timeout_seconds, "must be above 0 and at most 3600");
  require(notify.per_minute >= 1, "notify.per_minute", notify.per_minute, "must be 1 or more");
  for (const std::string& host : http_hosts) {
    const bool has_port = host.find(':', host.rfind(']') + 1) != std::string::npos;
    require(!host.empty() && !has_port && host.find_first_of("/* ") == std::string::npos,
            "http_hosts", in_quotes(host),
            R"(must be a name or an address with no port, such as "localhost" or "[::1]")");
  }
  require(archive_megabytes > 0 && archive_megabytes < 1e12, "archive.megabytes", archive_megabytes,
          "must be above 0");
  require(queue_messages >= 2 && queue_messages <= 10'000'000, "queue_messages", queue_messages,
          "must be from 2 to 10000000");
  require(queue_megabytes >= 0.1 && queue_megabytes <= 1e6, "queue_megabytes", queue_megabytes,
          "must be from 0.1 to 1000000");
  require(largest_message_megabytes >= 0.001 && largest_message_megabytes <= 1000,
          "largest_message_megabytes", largest_message_megabytes, "must be from 0.001 to 1000");
}

}  // namespace centmon
