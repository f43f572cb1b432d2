#include "daemon/reporter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "archive/resume.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/wire.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

constexpr std::size_t comfortable_backlog = 64;
constexpr std::size_t largest_backlog = 128;
constexpr double resuming_seconds = 30;
constexpr std::size_t most_tried_runs = 4;
constexpr double quiet_seconds = 10;

}  // namespace

Reporter::Reporter(std::shared_ptr<const Setup> setup, const DaemonConfig& config, Hooks hooks)
    : hooks_(std::move(hooks)),
      archive_(config.archive.empty()
                   ? nullptr
                   : std::make_unique<ArchiveWriter>(config.archive, config.archive_megabytes)),
      notifier_(std::make_unique<Notifier>(config.notify)),
      // A merger needs no memory of its own: the daemons' snapshots hold their whole runs.
      resume_until_(archive_ && !config.merge ? HUGE_VAL : 0) {
  // Events are taken while the model is summed for the first fit.
  queue([this, setup = std::move(setup)] {
    analyser_ = std::make_unique<Analyser>(setup);
    if (archive_) restore_mutes();
  });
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

std::future<void> Reporter::ask(std::function<void()> work) {
  const auto task = std::make_shared<std::packaged_task<void()>>(std::move(work));
  std::future<void> done = task->get_future();
  queue([task] { (*task)(); });
  return done;
}

std::future<void> Reporter::change_mutes(std::function<void(Analyser&)> change) {
  return ask([this, change = std::move(change)] {
    change(*analyser_);
    mutes_changed_ = true;
  });
}

void Reporter::configure_notifier(const NotifyConfig& config) {
  queue([this, config] { notifier_->configure(config); });
}

std::future<void> Reporter::flush_archive() {
  return ask([this] {
    if (archive_) archive_->flush();
  });
}

void Reporter::finish() {
  thread_ = {};
  notifier_.reset();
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

void Reporter::restore_mutes() {
  auto stored = start_errand("centmon recover",
                             [folder = archive_->folder()] { return stored_mutes(folder); });
  try {
    if (!is_ready(stored, archive_->patience())) throw InputError("the disk does not answer");
    for (const Mute& mute : stored.get()) {
      const Time now = steady_unix_time();
      if (mute.until > now) analyser_->mute(mute, now);
    }
  } catch (const InputError& error) {
    hooks_.log(LogLevel::warning, fmt::format("earlier mutes are lost: {}", error.what()));
  }
}

void Reporter::resume(const Slice& slice) {
  const std::uint32_t run = slice.run;
  if (slice.sums.counters.events_received() == 0 || slice.sums.start > resume_until_ ||
      tried_runs_.size() == most_tried_runs || !tried_runs_.insert(run).second)
    return;
  resume_until_ = std::min(resume_until_, slice.sums.end + resuming_seconds);
  if (run == 0) return;
  auto reading = start_errand(
      "centmon recover", [folder = archive_->folder(), run] { return recover_run(folder, run); });
  if (!is_ready(reading, archive_->patience())) {
    hooks_.log(LogLevel::warning,
               fmt::format("run {} goes on without the archive, whose disk does not answer", run));
    return;
  }
  RecoveredRun recovered = reading.get();
  for (const std::string& cause : recovered.unreadable)
    hooks_.log(LogLevel::warning, fmt::format("run {} goes on without {}", run, cause));
  if (!recovered.unfinished) return;
  hooks_.log(LogLevel::info, fmt::format("run {} resumes from the archive's {} events", run,
                                         recovered.unfinished->counters.events_received()));
  analyser_->resume(std::move(*recovered.unfinished));
}

void Reporter::check_own_parts(Time now) {
  if (archive_) {
    const std::string problem = archive_->problem();
    analyser_->set_check("archive", problem.empty() ? Level::good : Level::warning,
                         problem.empty() ? "The archive is being written."
                                         : "The archive is failing: " + problem +
                                               ". Monitoring goes on; look at the disk.",
                         now);
  }
  const Check notify = notifier_->state();
  has_notified_ = has_notified_ || notify.level != Level::no_data;
  if (has_notified_) analyser_->set_check(notify.check, notify.level, notify.message, now);
}

void Reporter::log_late_events(const Slice& slice) {
  if (slice.resumes_run) {
    hooks_.log(LogLevel::warning,
               fmt::format("run {} was a stray: run {} goes on", slice.run, *slice.resumes_run));
  }
  if (slice.sums.counters.events_late > 0) late_unlogged_ += slice.sums.counters;
  if (late_unlogged_.events_late == 0 || slice.sums.end - late_logged_ < quiet_seconds) return;
  late_logged_ = slice.sums.end;
  const Counters late = std::exchange(late_unlogged_, {});
  if (late.ledger.empty()) return;
  const LedgerEntry most = std::ranges::max(late.ledger, {}, &LedgerEntry::late);
  const auto source = std::ranges::find_if(slice.sources, [&](const Source& s) {
    return s.name == most.source && s.input == most.input;
  });
  std::uint32_t number = source != slice.sources.end() ? source->other_run : 0;
  if (number == 0 && source != slice.sources.end() && source->run != slice.run)
    number = source->run;
  hooks_.log(LogLevel::warning,
             fmt::format("run {} goes on without {} late or stray events, {} of them from '{}'{}",
                         slice.run, late.events_late, most.late, printable(most.source),
                         number != 0 ? fmt::format(", which sent run {}", number) : ""));
}

void Reporter::analyse(const Slice& slice) {
  resume(slice);
  check_own_parts(slice.sums.end);
  log_late_events(slice);
  std::optional<Snapshot> snapshot = analyser_->add(slice);
  if (!snapshot) return;
  if (const std::optional<Gains> gains = analyser_->gains_to_follow())
    hooks_.follow(*gains, slice.setup);
  log_changes(*snapshot);
  std::string payload = serialize_snapshot(*snapshot);
  latest_ = std::make_shared<const Report>(Report{std::move(*snapshot), std::move(payload)});
  if (archive_) archive_->add(latest_->snapshot, latest_->payload);
  if (std::exchange(mutes_changed_, false) && archive_)
    archive_->keep_mutes(latest_->snapshot.mutes);
  notifier_->tell(latest_->snapshot);
  hooks_.publish(latest_);
}

void Reporter::log_changes(const Snapshot& snapshot) const {
  for (const Check& check : snapshot.checks) {
    const Level before = latest_ ? latest_->snapshot.level(check.check) : Level::no_data;
    if (check.level == before || std::max(check.level, before) < Level::warning) continue;
    const LogLevel severity = check.level == Level::bad ? LogLevel::error : LogLevel::warning;
    const bool alarm = check.level >= Level::warning;
    hooks_.log(alarm ? severity : LogLevel::info,
               fmt::format("{}{}{}: {}", check.check, alarm ? "" : " has cleared",
                           check.mute ? " (muted)" : "", check.message));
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
