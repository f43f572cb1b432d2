#include <fmt/core.h>

#include <filesystem>

#include "centmon/core/error.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/daemon_config.hpp"
#include "config/limit_names.hpp"
#include "config/record_fields.hpp"
#include "config/table.hpp"
#include "config/toml_text.hpp"

namespace centmon {
namespace {

std::optional<RecordField> read_field(ConfigTable table) {
  if (!table.exists()) return std::nullopt;
  RecordField field;
  table.require("offset", field.offset);
  const auto type =
      table.choice("type", {"u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"});
  std::string missing;
  if (!type) table.require("type", missing);
  field.type = static_cast<RecordField::Type>(type.value_or(0));
  table.read("scale", field.scale);
  table.finish();
  return field;
}

std::optional<RecordFormat> read_records(ConfigTable table) {
  if (!table.exists()) return std::nullopt;
  RecordFormat format;
  table.require("size", format.size);
  table.read("header", format.header);
  table.read("topic", format.topic);
  format.big_endian = table.choice("byte_order", {"little", "big"}) == 1;
  for (const auto& [name, member] : record_fields) format.*member = read_field(table.table(name));
  ConfigTable extra = table.table("extra");
  for (const std::string& name : extra.keys()) {
    if (const auto field = read_field(extra.table(name))) format.extra.emplace_back(name, *field);
  }
  table.finish();
  return format;
}

InputConfig read_input(ConfigTable& table) {
  InputConfig input;
  table.require("endpoint", input.endpoint);
  if (table.choice("pattern", {"sub", "pull"}) == 1) input.pattern = Pattern::push_pull;
  table.read("server_key", input.server_key);
  input.records = read_records(table.table("records"));
  table.finish();
  return input;
}

void read_triggers(ConfigTable& root, MonitorConfig& config) {
  for (ConfigTable& table : root.tables("trigger")) {
    Trigger& trigger = config.triggers.emplace_back();
    table.require("name", trigger.name);
    table.require("bit", trigger.bit);
    table.read("prescale", trigger.prescale);
    table.finish();
  }
  ConfigTable efficiency = root.table("efficiency");
  efficiency.read("select", config.selected_trigger);
  for (ConfigTable& table : efficiency.tables("pairs")) {
    TriggerPairNames& pair = config.trigger_pairs.emplace_back();
    table.require("probe", pair.probe);
    table.require("reference", pair.reference);
    table.finish();
  }
  Estimate outside;
  const bool has_error = efficiency.read("outside_error", outside.error);
  if (has_error) efficiency.require("outside", outside.value);
  if (efficiency.read("outside", outside.value)) config.outside_epsilon = outside;
  efficiency.read("constrain", config.constrain_epsilon);
  efficiency.finish();
}

void read_limits(ConfigTable table, CheckLimits& limits) {
  for (const auto& [name, member] : limit_names) {
    ConfigTable levels = table.table(std::string(name));
    Limit& limit = limits.*member;
    const double ratio = limit.bad / limit.warning;
    // A warning limit raised past the default for bad takes that along.
    if (levels.read("warning", limit.warning) && limit.warning > limit.bad)
      limit.bad = ratio * limit.warning;
    levels.read("bad", limit.bad);
    levels.finish();
  }
  table.read("significance", limits.significance);
  table.read("clear_after", limits.clear_after);
  table.finish();
}

MonitorConfig read_monitor(ConfigTable& root) {
  MonitorConfig config;
  root.read("follow_drift", config.follow_drift);
  ConfigTable window = root.table("window");
  window.read("seconds", config.window_seconds);
  window.read("events", config.window_events);
  window.read("least_events", config.least_events);
  window.finish();
  read_triggers(root, config);
  read_limits(root.table("limits"), config.limits);
  return config;
}

DaemonConfig read_daemon(ConfigTable root) {
  DaemonConfig config;
  root.read("calibration", config.calibration);
  for (ConfigTable& input : root.tables("input")) config.inputs.push_back(read_input(input));
  root.read("publish", config.publish);
  root.read("results", config.results);
  root.read("posterior", config.posterior);
  root.read("control", config.control);
  root.read("http", config.http);
  root.read("http_hosts", config.http_hosts);
  root.read("queue_messages", config.queue_messages);
  root.read("queue_megabytes", config.queue_megabytes);
  root.read("largest_message_megabytes", config.largest_message_megabytes);
  ConfigTable archive = root.table("archive");
  archive.read("folder", config.archive);
  archive.read("megabytes", config.archive_megabytes);
  archive.finish();
  ConfigTable keys = root.table("keys");
  keys.read("secret", config.keys.secret_key);
  keys.read("allowed", config.keys.allowed);
  keys.read("server", config.keys.server_key);
  keys.finish();
  ConfigTable notify = root.table("notify");
  notify.read("command", config.notify.command);
  notify.read("timeout", config.notify.timeout_seconds);
  notify.read("per_minute", config.notify.per_minute);
  notify.finish();
  config.monitor = read_monitor(root);
  root.finish();
  return config;
}

/// A path in the file is relative to the file, not to wherever the daemon was started.
void resolve_paths(DaemonConfig& config, const std::filesystem::path& folder) {
  const auto resolve = [&](std::string& path) {
    if (!path.empty()) path = folder / path;
  };
  for (std::string* path :
       {&config.calibration, &config.archive, &config.keys.secret_key, &config.keys.server_key})
    resolve(*path);
  for (std::string& path : config.keys.allowed) resolve(path);
  for (InputConfig& input : config.inputs) resolve(input.server_key);
  // A bare name is looked for in PATH.
  std::vector<std::string>& command = config.notify.command;
  if (!command.empty() && command[0].find('/') != std::string::npos) resolve(command[0]);
}

}  // namespace

DaemonConfig parse_daemon_config(std::string bytes, const std::string& path) {
  try {
    const toml::table document = toml::parse(disguised(std::move(bytes)));
    DaemonConfig config = read_daemon({&document, ""});
    resolve_paths(config, std::filesystem::path(path).parent_path());
    config.check();
    return config;
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}: line {}, column {}: {}", path, error.source().begin.line,
                                 error.source().begin.column,
                                 printable(undisguised(error.description()))));
  } catch (const InputError& error) {
    throw InputError(path + ": " + undisguised(error.what()));
  }
}

DaemonConfig load_daemon_config(const std::string& path) {
  return parse_daemon_config(read_file(path), path);
}

}  // namespace centmon
