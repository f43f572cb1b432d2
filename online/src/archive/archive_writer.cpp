#include "archive/archive_writer.hpp"

#include <fcntl.h>
#include <fmt/chrono.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "archive/layout.hpp"
#include "centmon/online/archive.hpp"
#include "transport/thread.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_jobs = 100;

/// A window's file needs its counts and its verdicts. The rest is in the summary, or derived.
std::string window_of(const std::string& payload) {
  v1::Snapshot snapshot = parse_snapshot(payload);
  snapshot.clear_run_total();
  snapshot.clear_inherited();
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

ArchiveWriter::ArchiveWriter(fs::path folder, double megabytes)
    : folder_(std::move(folder)), limit_(static_cast<std::uintmax_t>(megabytes * 1e6)) {
  if (const std::error_code error = claim()) {
    if (!is_fault_of_disk(error))
      throw InputError("the archive " + folder_.string() +
                       " cannot be written: " + error.message());
    problem_ = "cannot write " + folder_.string() + ": " + error.message();
  }
  thread_ = start_thread("centmon archive", [this](const std::stop_token& stop) { work(stop); });
}

ArchiveWriter::~ArchiveWriter() {
  thread_ = {};
  if (lock_ >= 0) ::close(lock_);
}

/// Makes the folder, and locks it against other daemons.
std::error_code ArchiveWriter::claim() {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) return error;
  const int lock = ::open((folder_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock < 0) return {errno, std::generic_category()};
  if (::flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    ::close(lock);
    throw InputError("the archive " + folder_.string() + " is in use by another daemon");
  }
  lock_ = lock;
  return {};
}

void ArchiveWriter::add(const Snapshot& snapshot, const std::string& payload) {
  const std::uint64_t closed = snapshot.origin.windows_closed;
  const bool new_window = std::exchange(windows_closed_, closed) != closed;
  const std::scoped_lock lock(mutex_);
  jobs_.splice(jobs_.begin(), unwritten_);
  if (snapshot.counters.events_received() > 0) queue_files(snapshot, payload, new_window);
  while (jobs_.size() > most_jobs) {
    const auto window = std::ranges::find(jobs_, true, &Job::window_only);
    jobs_.erase(window != jobs_.end() ? window : jobs_.begin());
    dropped_ = true;
  }
  wake_.notify_one();
}

void ArchiveWriter::queue_files(const Snapshot& snapshot, const std::string& payload,
                                bool new_window) {
  const Origin& origin = snapshot.origin;
  const fs::path run = run_folder(folder_, snapshot.run);
  const fs::path summary =
      run / fmt::format("summary-{}-{}-{}.pb", origin.instance, origin.run_serial, origin.segment);
  std::erase_if(jobs_, [&](const Job& job) { return job.path == summary; });
  // Summaries go before windows, as they are what a restart resumes from.
  jobs_.insert(std::ranges::find(jobs_, true, &Job::window_only),
               {summary, payload, false, snapshot.setup});
  if (new_window && snapshot.window.counters.events_received() > 0) {
    jobs_.push_back({run / fmt::format("window-{:%Y%m%dT%H%M%SZ}-{}-{}.pb",
                                       fmt::gmtime(static_cast<std::time_t>(snapshot.window.end)),
                                       origin.instance, origin.windows_closed),
                     payload, true, snapshot.setup});
  }
}

void ArchiveWriter::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [&] { return !jobs_.empty(); })) {
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    std::string problem;
    try {
      write(job);
    } catch (const std::exception& error) {
      problem = error.what();
    }
    lock.lock();
    dropped_ = dropped_ && !jobs_.empty();
    if (!problem.empty()) {
      problem_ = problem;
      const bool replaced = std::ranges::find(jobs_, job.path, &Job::path) != jobs_.end();
      if (!job.window_only && !replaced) unwritten_.push_back(std::move(job));
    } else if (unwritten_.empty()) {
      problem_ = dropped_ ? "the disk is too slow, and windows were left out" : "";
    }
  }
}

void ArchiveWriter::write(const Job& job) {
  if (const std::error_code error = lock_ < 0 ? claim() : std::error_code())
    throw std::system_error(error, "cannot write " + folder_.string());
  Stock& stock = stock_ ? *stock_ : stock_.emplace(folder_, limit_);
  stock.make_room();
  fs::create_directories(job.path.parent_path());
  const fs::path calibration = folder_ / calibration_file_name(job.setup->calibration().id);
  if (!fs::exists(calibration)) save_calibration(job.setup->calibration(), calibration);

  const std::uintmax_t bytes_before = bytes_of(job.path);
  save_snapshot(job.window_only ? window_of(job.payload) : job.payload, job.path);
  stock.add(job.path, bytes_before);
  stock.make_room();
}

std::string ArchiveWriter::problem() const {
  const std::scoped_lock lock(mutex_);
  return problem_;
}

}  // namespace centmon
