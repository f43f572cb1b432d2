#include "archive/archive_writer.hpp"

#include <fcntl.h>
#include <fmt/chrono.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <utility>

#include "archive/layout.hpp"
#include "archive/retention.hpp"
#include "centmon/online/archive.hpp"
#include "system/descriptor.hpp"
#include "transport/thread.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_jobs = 100;
/// A disk that takes this long over one file hangs.
constexpr double hung_seconds = 5;
constexpr double leaving_seconds = 7;

struct Job {
  enum class Kind : std::uint8_t { mutes, summary, window };

  fs::path path;
  std::string payload;
  Kind kind = Kind::summary;
  std::shared_ptr<const Setup> setup;
};

/// A window's file needs its counts and its verdicts. The rest is in the summary, or derived.
std::string window_of(const std::string& payload) {
  v1::Snapshot snapshot = parse_snapshot(payload);
  snapshot.clear_run_total();
  snapshot.clear_inherited();
  snapshot.clear_last_judged();
  snapshot.clear_trend();
  snapshot.clear_spills();
  snapshot.clear_history();
  for (v1::Histogram& histogram : *snapshot.mutable_window()->mutable_histograms()) {
    if (histogram.axes_size() == 2) histogram.clear_expected();
  }
  return snapshot.SerializeAsString();
}

bool is_fault_of_disk(std::error_code error) {
  return error == std::errc::no_space_on_device || error == std::errc::read_only_file_system ||
         error == std::errc::io_error || error.value() == EDQUOT;
}

}  // namespace

class ArchiveWriter::Desk {
 public:
  Desk(fs::path given, double megabytes)
      : folder(std::move(given)), limit_(static_cast<std::uintmax_t>(megabytes * 1e6)) {}

  const fs::path folder;
  /// Has an `InputError` if the archive cannot be used at all.
  std::promise<void> opened;

  void work() {
    open();
    std::unique_lock lock(mutex_);
    while (true) {
      busy_since_.reset();
      changed_.notify_all();
      changed_.wait(lock, [&] { return closed_ || !jobs_.empty(); });
      if (jobs_.empty()) break;
      Job job = std::move(jobs_.front());
      jobs_.pop_front();
      in_hand_ = job.kind;
      busy_since_ = steady_unix_time();
      lock.unlock();
      std::string problem;
      try {
        write(job);
      } catch (const std::exception& error) {
        problem = error.what();
      }
      lock.lock();
      conclude(std::move(job), problem);
    }
    lock.unlock();
    lock_ = Descriptor();
  }

  /// Also queues again what could not be written.
  void queue(std::list<Job> more) {
    const std::scoped_lock lock(mutex_);
    jobs_.splice(jobs_.begin(), unwritten_);
    for (Job& job : more) {
      std::erase_if(jobs_, [&](const Job& earlier) { return earlier.path == job.path; });
      // Mutes and summaries go before windows, as they are what a restart resumes from.
      const auto later =
          std::ranges::find_if(jobs_, [&](const Job& j) { return j.kind > job.kind; });
      jobs_.insert(later, std::move(job));
    }
    while (jobs_.size() > most_jobs) {
      auto spare = std::ranges::find(jobs_, Job::Kind::window, &Job::kind);
      if (spare == jobs_.end()) spare = std::ranges::find(jobs_, Job::Kind::summary, &Job::kind);
      jobs_.erase(spare);
      dropped_ = true;
    }
    changed_.notify_all();
  }

  /// Until no job is left of this kind, or of one that goes before it.
  void wait_for(Job::Kind kind, double seconds) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(seconds), [&] {
      return !(in_hand_ && *in_hand_ <= kind) &&
             std::ranges::none_of(jobs_, [&](const Job& job) { return job.kind <= kind; });
    });
  }

  /// Ends the thread after the jobs that wait, or after the present one.
  void close(bool drop_jobs) {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    if (drop_jobs) jobs_.clear();
    changed_.notify_all();
  }

  [[nodiscard]] double busy_seconds() const {
    const std::scoped_lock lock(mutex_);
    return busy_since_ ? steady_unix_time() - *busy_since_ : 0;
  }

  [[nodiscard]] std::string problem() const {
    const std::scoped_lock lock(mutex_);
    return problem_;
  }

 private:
  void open() try {
    if (const std::error_code error = claim()) {
      if (!is_fault_of_disk(error))
        throw InputError("the archive " + folder.string() +
                         " cannot be written: " + error.message());
      const std::scoped_lock lock(mutex_);
      problem_ = "cannot write " + folder.string() + ": " + error.message();
    }
    opened.set_value();
  } catch (const std::exception& error) {
    // A copy of its own, so that the other thread shares nothing with this one.
    opened.set_exception(std::make_exception_ptr(InputError(std::string(error.what()))));
  }

  /// Makes the folder, and locks it against other daemons.
  std::error_code claim() {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) return error;
    Descriptor lock(::open((folder / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (lock.get() < 0) return {errno, std::generic_category()};
    if (::flock(lock.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw InputError("the archive " + folder.string() + " is in use by another daemon");
    lock_ = std::move(lock);
    return {};
  }

  void write(const Job& job) {
    if (const std::error_code error = lock_.get() < 0 ? claim() : std::error_code())
      throw std::system_error(error, "cannot write " + folder.string());
    if (job.kind == Job::Kind::mutes) {
      write_file_atomically(job.path, seal(job.payload, mutes_format));
      return;
    }
    Retention& retention = retention_ ? *retention_ : retention_.emplace(folder, limit_);
    retention.make_room();
    fs::create_directories(job.path.parent_path());
    const fs::path calibration = folder / calibration_file_name(job.setup->calibration().id);
    if (!fs::exists(calibration)) save_calibration(job.setup->calibration(), calibration);

    const std::uintmax_t bytes_before = bytes_of(job.path);
    save_snapshot(job.kind == Job::Kind::window ? window_of(job.payload) : job.payload, job.path);
    retention.add(job.path, bytes_before);
    retention.make_room();
  }

  void conclude(Job job, const std::string& problem) {
    in_hand_.reset();
    dropped_ = dropped_ && !jobs_.empty();
    if (!problem.empty()) {
      problem_ = problem;
      const bool replaced = std::ranges::find(jobs_, job.path, &Job::path) != jobs_.end();
      if (job.kind != Job::Kind::window && !replaced) unwritten_.push_back(std::move(job));
    } else if (unwritten_.empty()) {
      problem_ = dropped_ ? "the disk is too slow, and windows were left out" : "";
    }
  }

  // These belong to the thread.
  std::uintmax_t limit_;
  Descriptor lock_;
  std::optional<Retention> retention_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Job> jobs_;
  std::list<Job> unwritten_;
  std::optional<Job::Kind> in_hand_;
  std::optional<Time> busy_since_ = steady_unix_time();
  std::string problem_;
  bool dropped_ = false;
  bool closed_ = false;
};

ArchiveWriter::ArchiveWriter(fs::path folder, double megabytes)
    : desk_(std::make_shared<Desk>(std::move(folder), megabytes)) {
  std::future<void> opened = desk_->opened.get_future();
  finished_ = start_errand("centmon archive", [desk = desk_] { desk->work(); });
  try {
    if (is_ready(opened, hung_seconds)) opened.get();
  } catch (const InputError&) {
    desk_->close(true);
    throw;
  }
}

ArchiveWriter::~ArchiveWriter() {
  desk_->close(false);
  const Time deadline = steady_unix_time() + leaving_seconds;
  while (!is_ready(finished_, 0.05) && patience() > 0 && steady_unix_time() < deadline) {
  }
  desk_->close(true);
}

const fs::path& ArchiveWriter::folder() const { return desk_->folder; }

void ArchiveWriter::add(const Snapshot& snapshot, const std::string& payload) {
  const Origin& origin = snapshot.origin;
  const bool new_window =
      std::exchange(windows_closed_, origin.windows_closed) != origin.windows_closed;
  const fs::path run = run_folder(folder(), snapshot.run);
  std::list<Job> jobs;
  if (snapshot.counters.events_received() > 0) {
    jobs.push_back({run / fmt::format("summary-{}-{}-{}.pb", origin.instance, origin.run_serial,
                                      origin.segment),
                    payload, Job::Kind::summary, snapshot.setup});
  }
  if (new_window && !jobs.empty() && snapshot.window.counters.events_received() > 0) {
    jobs.push_back({run / fmt::format("window-{:%Y%m%dT%H%M%SZ}-{}-{}.pb",
                                      fmt::gmtime(static_cast<std::time_t>(snapshot.window.end)),
                                      origin.instance, origin.windows_closed),
                    payload, Job::Kind::window, snapshot.setup});
  }
  desk_->queue(std::move(jobs));
}

void ArchiveWriter::keep_mutes(const std::vector<Mute>& mutes) {
  desk_->queue({{mutes_file(folder()), serialize_mutes(mutes), Job::Kind::mutes}});
  desk_->wait_for(Job::Kind::mutes, std::min(patience(), 1.0));
}

void ArchiveWriter::flush() { desk_->wait_for(Job::Kind::window, std::min(patience(), 2.0)); }

std::string ArchiveWriter::problem() const {
  const double seconds = desk_->busy_seconds();
  if (seconds < hung_seconds) return desk_->problem();
  return fmt::format("the disk of {} has not answered for {:.0f} s", folder().string(), seconds);
}

double ArchiveWriter::patience() const {
  return std::max(0.0, hung_seconds - desk_->busy_seconds());
}

}  // namespace centmon
