#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "centmon/online/monitor_config.hpp"
#include "centmon/online/network.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A number in a fixed binary record.
struct RecordField {
  enum class Type : std::uint8_t { u8, u16, u32, u64, i8, i16, i32, i64, f32, f64 };

  std::size_t offset = 0;
  Type type = Type::f32;
  double scale =
      1;  ///< For the observables and further columns: the factor to the calibration's units.

  [[nodiscard]] std::size_t size() const;
};

/// An existing stream whose messages end in a frame of fixed binary records, one to an event.
struct RecordFormat {
  std::size_t size = 0;
  std::size_t header = 0;  ///< Bytes to skip at the start of the frame.
  bool big_endian = false;
  std::string topic;  ///< The prefix to subscribe to; all messages if empty.
  std::optional<RecordField> n_hits;
  std::optional<RecordField> e_sp;
  std::optional<RecordField> run;
  std::optional<RecordField> spill;
  std::optional<RecordField> event_id;
  std::optional<RecordField> time_ns;
  std::optional<RecordField> trigger_fired;
  std::optional<RecordField> trigger_accepted;
  /// Further columns, by name.
  std::vector<std::pair<std::string, RecordField>> extra;
};

struct InputConfig {
  std::string endpoint;
  Pattern pattern = Pattern::pub_sub;
  /// If absent, the messages are `EventBatch`es.
  std::optional<RecordFormat> records;
  /// In place of `Keys::server_key`, for this input.
  std::string server_key;
};

/// The program that is run when an alarm comes, changes or clears.
struct NotifyConfig {
  std::vector<std::string> command;  ///< The program and its arguments; empty for none.
  double timeout_seconds = 10;
  int per_minute = 12;
};

/// `docs/configuration.md` describes each member. An empty endpoint or path turns its part off.
struct DaemonConfig {
  std::string calibration;
  std::vector<InputConfig> inputs;
  /// The inputs are other daemons' snapshots, not events.
  bool merge = false;

  std::string publish;
  std::string results;  ///< If empty, results go to `publish`.
  bool posterior = false;
  std::string control;
  std::string http;

  std::string archive;
  double archive_megabytes = 2000;

  /// Per input: the most messages that wait, and the largest.
  int queue_messages = 500;
  double largest_message_megabytes = 16;

  Keys keys;
  MonitorConfig monitor;

  NotifyConfig notify;
  /// If not empty, the dashboard answers only to these names and its own address.
  std::vector<std::string> http_hosts;
  /// The most that waits on each input, and for each output's subscribers, beside one message.
  double queue_megabytes = 12;

  /// Throws `InputError`, naming the key, if a value is out of range.
  void check() const;
};

/// Reads a TOML file. Errors are `InputError`s that name the line, the key, the value and the
/// reason.
DaemonConfig load_daemon_config(const std::string& path);

/// The same from the file's bytes. Paths in them are relative to `path`.
DaemonConfig parse_daemon_config(std::string bytes, const std::string& path);

}  // namespace centmon
