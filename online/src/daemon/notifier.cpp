#include "daemon/notifier.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "centmon/core/text.hpp"
#include "daemon/child_process.hpp"
#include "transport/thread.hpp"
#include "wire/names.hpp"

namespace centmon {
namespace {

constexpr double leaving_seconds = 2;
/// Of the changes of one check that wait, the first ones and the latest are kept.
constexpr std::ptrdiff_t most_waiting = 3;

}  // namespace

Notifier::Notifier(NotifyConfig config)
    : config_(std::move(config)),
      thread_(start_thread("centmon notify", [this](const std::stop_token& stop) { work(stop); })) {
}

void Notifier::configure(NotifyConfig config) {
  const std::scoped_lock lock(mutex_);
  if (config.command != config_.command) problem_.clear();
  config_ = std::move(config);
  if (config_.command.empty()) {
    waiting_.clear();
    told_.clear();
  }
  wake_.notify_all();
}

void Notifier::queue(const Snapshot& snapshot, const Check& check) {
  Level& told = told_.try_emplace(check.check, Level::good).first->second;
  if (check.level == told || std::max(check.level, told) < Level::warning) return;
  const nlohmann::ordered_json json{{"check", check.check},
                                    {"level", name_of(check.level)},
                                    {"previous_level", name_of(std::exchange(told, check.level))},
                                    {"message", valid_utf8(check.message)},
                                    {"since", check.since},
                                    {"time", snapshot.time},
                                    {"run", snapshot.run},
                                    {"state", name_of(snapshot.health())},
                                    {"instance", snapshot.origin.instance}};
  if (std::ranges::count(waiting_, check.check, &Change::check) >= most_waiting) {
    auto latest = std::prev(waiting_.end());
    while (latest->check != check.check) --latest;
    waiting_.erase(latest);
  }
  waiting_.push_back({check.check, json.dump() + "\n"});
  wake_.notify_all();
}

void Notifier::tell(const Snapshot& snapshot) {
  const std::scoped_lock lock(mutex_);
  if (config_.command.empty()) return;
  for (const Check& check : snapshot.checks) {
    // The command's own failure would only make it fail again.
    if (!check.mute && check.check != "notify") queue(snapshot, check);
  }
  for (const auto& [name, level] : told_) {
    if (std::ranges::count(snapshot.checks, name, &Check::check) == 0)
      queue(snapshot, {name, Level::no_data, "The check is no longer made.", snapshot.time});
  }
}

Check Notifier::state() const {
  const std::scoped_lock lock(mutex_);
  if (config_.command.empty()) return {"notify", Level::no_data, "No command is configured."};
  if (problem_.empty()) return {"notify", Level::good, "Changes of alarms are passed on."};
  return {"notify", Level::warning,
          "The command " + printable(config_.command[0]) + " " + problem_ +
              ". Alarms may not be reaching anyone."};
}

void Notifier::work(const std::stop_token& stop) {
  std::deque<Time> starts;
  Time leave_by = HUGE_VAL;
  const auto must_leave = [&] {
    if (stop.stop_requested()) leave_by = std::min(leave_by, steady_unix_time() + leaving_seconds);
    return steady_unix_time() > leave_by;
  };
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [&] { return !waiting_.empty(); }) && !must_leave()) {
    const Time now = steady_unix_time();
    while (!starts.empty() && now - starts.front() >= 60) starts.pop_front();
    if (std::ssize(starts) >= config_.per_minute) {
      if (stop.stop_requested()) return;
      wake_.wait_for(lock, stop, std::chrono::milliseconds(200), [] { return false; });
      continue;
    }
    starts.push_back(now);
    const Change change = std::move(waiting_.front());
    waiting_.pop_front();
    const NotifyConfig config = config_;
    lock.unlock();
    std::string problem;
    try {
      problem = run_program(config.command, change.json, [&] {
        return steady_unix_time() - now > config.timeout_seconds || must_leave();
      });
    } catch (const std::exception& error) {
      problem = std::string("could not be run: ") + error.what();
    }
    lock.lock();
    if (config.command == config_.command) problem_ = problem;
  }
}

}  // namespace centmon
