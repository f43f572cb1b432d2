#include "daemon/reporter.hpp"

#include <fmt/core.h>

#include <utility>

#include "archive/resume.hpp"
#include "centmon/online/wire.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

constexpr std::size_t comfortable_backlog = 64;
constexpr std::size_t largest_backlog = 128;

}  // namespace

Reporter::Reporter(std::shared_ptr<const Setup> setup, const DaemonConfig& config, Hooks hooks)
    : hooks_(std::move(hooks)),
      archive_(config.archive.empty()
                   ? nullptr
                   : std::make_unique<ArchiveWriter>(config.archive, config.archive_megabytes)),
      // A merger needs no memory of its own: the daemons' snapshots hold their whole runs.
      may_resume_(archive_ && !config.merge) {
  // Events are taken while the model is summed for the first fit.
  queue([this, setup = std::move(setup)] { analyser_ = std::make_unique<Analyser>(setup); });
  thread_ =
      start_background_thread("centmon fits", [this](const std::stop_token& stop) { work(stop); });
}

void Reporter::add(Slice slice) {
  {
    std::unique_lock lock(mutex_);
    Slice* last =
        tasks_.size() >= comfortable_backlog ? std::get_if<Slice>(&tasks_.back()) : nullptr;
    if (last != nullptr && last->absorb(slice)) return;
    changed_.wait(lock, [&] { return tasks_.size() < largest_backlog; });
  }
  queue(std::move(slice));
}

void Reporter::queue(Task task) {
  const std::scoped_lock lock(mutex_);
  tasks_.push_back(std::move(task));
  changed_.notify_all();
}

void Reporter::then(std::function<void(const std::shared_ptr<const Report>&)> work) {
  queue([this, work = std::move(work)] { work(latest_); });
}

void Reporter::note(LogLevel level, const std::string& kind,
                    const std::function<std::string()>& message) {
  constexpr double quiet_seconds = 10;
  if (!kind.empty()) {
    const Time now = steady_unix_time();
    Time& last = last_noted_[kind];
    if (now - last < quiet_seconds) return;
    last = now;
  }
  queue([this, level, text = message()] { hooks_.log(level, text); });
}

void Reporter::set_check(const std::string& check, Level level, const std::string& message) {
  queue([=, this] { analyser_->set_check(check, level, message, steady_unix_time()); });
}

void Reporter::finish() {
  thread_ = {};
  archive_.reset();
}

void Reporter::work(const std::stop_token& stop) {
  bool failed = false;
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return !tasks_.empty(); })) {
    const Task task = std::move(tasks_.front());
    tasks_.pop_front();
    changed_.notify_all();
    lock.unlock();
    try {
      if (const Slice* slice = std::get_if<Slice>(&task)) {
        if (analyser_) analyse(*slice);
      } else if (analyser_ || !failed) {
        std::get<1>(task)();
      }
    } catch (const std::exception& error) {
      failed = true;
      hooks_.fail(error.what());
    }
    lock.lock();
  }
}

void Reporter::resume(std::uint32_t run) {
  Remains remains = remains_of(archive_->folder(), run);
  for (const std::string& cause : remains.unreadable)
    hooks_.log(LogLevel::warning, fmt::format("run {} goes on without {}", run, cause));
  if (!remains.unfinished) return;
  hooks_.log(LogLevel::info, fmt::format("run {} resumes from the archive's {} events", run,
                                         remains.unfinished->counters.events_received()));
  analyser_->resume(std::move(*remains.unfinished));
}

void Reporter::analyse(const Slice& slice) {
  if (slice.sums.counters.events_received() > 0 && std::exchange(may_resume_, false) &&
      slice.run != 0)
    resume(slice.run);
  if (archive_) {
    const std::string problem = archive_->problem();
    analyser_->set_check("archive", problem.empty() ? Level::good : Level::warning,
                         problem.empty() ? "The archive is being written."
                                         : "The archive is failing: " + problem +
                                               ". Monitoring goes on; look at the disk.",
                         slice.sums.end);
  }
  std::optional<Snapshot> snapshot = analyser_->add(slice);
  if (!snapshot) return;
  if (const std::optional<Gains> gains = analyser_->gains_to_follow())
    hooks_.follow(*gains, slice.setup);
  log_changes(*snapshot);
  std::string payload = serialize_snapshot(*snapshot);
  latest_ = std::make_shared<const Report>(Report{std::move(*snapshot), std::move(payload)});
  if (archive_) archive_->add(latest_->snapshot, latest_->payload);
  hooks_.publish(latest_);
}

void Reporter::log_changes(const Snapshot& snapshot) const {
  for (const Check& check : snapshot.checks) {
    const Level before = latest_ ? latest_->snapshot.level(check.check) : Level::no_data;
    if (check.level == before || std::max(check.level, before) < Level::warning) continue;
    const LogLevel severity = check.level == Level::bad ? LogLevel::error : LogLevel::warning;
    const bool alarm = check.level >= Level::warning;
    hooks_.log(alarm ? severity : LogLevel::info,
               fmt::format("{}{}: {}", check.check, alarm ? "" : " has cleared", check.message));
  }
  if (snapshot.run_ended) {
    const std::optional<Estimate>& epsilon = snapshot.run_total.refit.epsilon;
    hooks_.log(LogLevel::info, fmt::format("run {} ended with {} events{}", snapshot.run,
                                           snapshot.counters.events_received(),
                                           epsilon ? fmt::format(", epsilon {:.3f} +- {:.3f}",
                                                                 epsilon->value, epsilon->error)
                                                   : ""));
  }
}

}  // namespace centmon
