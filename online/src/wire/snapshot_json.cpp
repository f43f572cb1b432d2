#include <nlohmann/json.hpp>

#include <array>
#include <charconv>

#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

using Json = nlohmann::ordered_json;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

/// The double that prints with the float's own few digits: 0.1, and not 0.10000000149011612.
double short_double(float value) {
  std::array<char, 32> digits{};
  double result = value;
  std::from_chars(digits.begin(), std::to_chars(digits.begin(), digits.end(), value).ptr, result);
  return result;
}

/// Protobuf's own JSON has 64-bit counts and NaN as strings, and leaves out zeros. Here counts are
/// numbers, NaN is null, and only what is absent is left out.
Json message_json(const Message& message);

/// Entry `i` of a repeated field, or the field itself if `i` is negative.
Json value_json(const Message& m, const FieldDescriptor* f, int i) {  // NOLINT(misc-no-recursion)
  const google::protobuf::Reflection& r = *m.GetReflection();
  switch (f->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      return i < 0 ? r.GetInt32(m, f) : r.GetRepeatedInt32(m, f, i);
    case FieldDescriptor::CPPTYPE_INT64:
      return i < 0 ? r.GetInt64(m, f) : r.GetRepeatedInt64(m, f, i);
    case FieldDescriptor::CPPTYPE_UINT32:
      return i < 0 ? r.GetUInt32(m, f) : r.GetRepeatedUInt32(m, f, i);
    case FieldDescriptor::CPPTYPE_UINT64:
      return i < 0 ? r.GetUInt64(m, f) : r.GetRepeatedUInt64(m, f, i);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return i < 0 ? r.GetDouble(m, f) : r.GetRepeatedDouble(m, f, i);
    case FieldDescriptor::CPPTYPE_FLOAT:
      return short_double(i < 0 ? r.GetFloat(m, f) : r.GetRepeatedFloat(m, f, i));
    case FieldDescriptor::CPPTYPE_BOOL:
      return i < 0 ? r.GetBool(m, f) : r.GetRepeatedBool(m, f, i);
    case FieldDescriptor::CPPTYPE_ENUM:
      return plain_name(*(i < 0 ? r.GetEnum(m, f) : r.GetRepeatedEnum(m, f, i)));
    case FieldDescriptor::CPPTYPE_STRING:
      return i < 0 ? r.GetString(m, f) : r.GetRepeatedString(m, f, i);
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return message_json(i < 0 ? r.GetMessage(m, f) : r.GetRepeatedMessage(m, f, i));
  }
  return nullptr;
}

Json message_json(const Message& message) {  // NOLINT(misc-no-recursion)
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  Json json = Json::object();
  for (int index = 0; index < message.GetDescriptor()->field_count(); ++index) {
    const FieldDescriptor* field = message.GetDescriptor()->field(index);
    const std::string name(field->name());
    if (field->is_repeated()) {
      Json& list = json[name] = Json::array();
      const int size = reflection.FieldSize(message, field);
      for (int i = 0; i < size; ++i) list.push_back(value_json(message, field, i));
    } else if (!field->has_presence() || reflection.HasField(message, field)) {
      json[name] = value_json(message, field, -1);
    }
  }
  return json;
}

/// A period, with its fit's members at its top. A value that the fit could not give is null.
Json period_json(v1::Period period, JsonDetail detail) {
  if (detail == JsonDetail::summary) period.clear_histograms();
  Json json = message_json(period);
  for (const char* name : {"epsilon", "alpha_n", "alpha_e"})
    json[name] = {{"value", nullptr}, {"error", nullptr}};
  json.update(message_json(period.refit()));
  json.erase("refit");
  if (detail == JsonDetail::full) return json;
  json.erase("histograms");
  for (Json& curve : json["turn_ons"]) {
    for (const char* name : {"axis", "efficiency", "error"}) curve.erase(name);
  }
  for (Json& pair : json["trigger_pairs"]) {
    for (const char* name : {"against_hits", "against_centrality"}) pair.erase(name);
  }
  return json;
}

}  // namespace

std::string snapshot_json(std::string_view payload, JsonDetail detail) {
  v1::Snapshot snapshot = parse_snapshot(payload);
  Json json{{"run", snapshot.run()}};
  json.update(message_json(snapshot.counters()));
  json["alarms"] = Json::array();
  for (const v1::Check& check : snapshot.checks()) {
    if (check.level() >= v1::Check::LEVEL_WARNING) json["alarms"].push_back(message_json(check));
  }
  json["window"] = period_json(snapshot.window(), detail);
  if (snapshot.has_run_total()) json["run_total"] = period_json(snapshot.run_total(), detail);
  if (snapshot.has_last_judged()) json["last_judged"] = period_json(snapshot.last_judged(), detail);
  snapshot.clear_last_judged();
  snapshot.clear_counters();
  snapshot.clear_window();
  snapshot.clear_run_total();
  snapshot.clear_inherited();
  json.update(message_json(snapshot));
  if (detail == JsonDetail::summary) {
    if (!snapshot.spills().empty()) json["spill"] = json["spills"].back();
    for (const char* name : {"trend", "spills", "history"}) json.erase(name);
  }
  return json.dump();
}

}  // namespace centmon
