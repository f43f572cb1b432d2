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

}  // namespace

ArchiveWriter::ArchiveWriter(fs::path folder, double megabytes)
    : folder_(std::move(folder)), limit_(static_cast<std::uintmax_t>(megabytes * 1e6)) {
  const auto refusal = [&](const std::string& cause) {
    return InputError("the archive " + folder_.string() + " " + cause);
  };
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) throw refusal("cannot be created: " + error.message());
  lock_ = ::open((folder_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) throw refusal("cannot be written: " + std::generic_category().message(errno));
  try {
    if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw refusal("is in use by another daemon");
    take_stock();
  } catch (...) {
    ::close(lock_);
    throw;
  }
  thread_ = start_thread("centmon archive", [this](const std::stop_token& stop) { work(stop); });
}

ArchiveWriter::~ArchiveWriter() {
  thread_ = {};
  ::close(lock_);
}

void ArchiveWriter::take_stock() {
  std::vector<std::pair<fs::file_time_type, Stored>> found;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(folder_, fs::directory_options::skip_permission_denied)) {
    const fs::path& path = entry.path();
    if (is_summary(path) || is_window(path)) {
      found.push_back({entry.last_write_time(), {path, entry.file_size()}});
    } else if (path.extension() == ".partial" &&
               path.filename().string().find(".pb.") != std::string::npos) {
      std::error_code ignored;
      fs::remove(path, ignored);  // What a killed daemon was writing.
    }
  }
  std::ranges::sort(found, [](const auto& a, const auto& b) {
    return std::tie(a.first, a.second.path) < std::tie(b.first, b.second.path);
  });
  for (const auto& [time, stored] : found) {
    (is_summary(stored.path) ? summaries_ : windows_).push_back(stored);
    bytes_ += stored.bytes;
  }
}

std::optional<RunState> ArchiveWriter::unfinished_run() const {
  // File times are coarse, so the newest few are compared by the times inside them.
  constexpr std::size_t candidates = 4;
  std::optional<RunState> newest;
  for (std::size_t i = summaries_.size() - std::min(candidates, summaries_.size());
       i < summaries_.size(); ++i) {
    RunState state = parse_run_state(load_snapshot(summaries_[i].path));
    if (!newest || state.time >= newest->time) newest = std::move(state);
  }
  return newest && !newest->run_ended && !newest->discarded ? newest : std::nullopt;
}

void ArchiveWriter::add(const Snapshot& snapshot, const std::string& payload) {
  const Origin& origin = snapshot.origin;
  const bool new_window =
      std::exchange(windows_closed_, origin.windows_closed) != origin.windows_closed;
  if (snapshot.counters.events_received() == 0) return;
  const fs::path run = folder_ / fmt::format("run-{}", snapshot.run);
  const fs::path summary =
      run / fmt::format("summary-{}-{}-{}.pb", origin.instance, origin.run_serial, origin.segment);
  const std::scoped_lock lock(mutex_);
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
  while (jobs_.size() > most_jobs) {
    const auto window = std::ranges::find(jobs_, true, &Job::window_only);
    jobs_.erase(window != jobs_.end() ? window : jobs_.begin());
    dropped_ = true;
  }
  wake_.notify_one();
}

void ArchiveWriter::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [&] { return !jobs_.empty(); })) {
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    std::string problem;
    try {
      write(std::move(job));
    } catch (const std::exception& error) {
      problem = error.what();
    }
    lock.lock();
    dropped_ = dropped_ && !jobs_.empty();
    problem_ =
        problem.empty() && dropped_ ? "the disk is too slow, and windows were left out" : problem;
  }
}

void ArchiveWriter::write(Job job) {
  make_room();
  fs::create_directories(job.path.parent_path());
  const fs::path calibration = folder_ / calibration_file_name(job.setup->calibration().id);
  if (!fs::exists(calibration)) save_calibration(job.setup->calibration(), calibration);

  save_snapshot(job.window_only ? window_of(job.payload) : std::move(job.payload), job.path);
  std::deque<Stored>& kind = job.window_only ? windows_ : summaries_;
  if (!job.window_only && !kind.empty() && kind.back().path == job.path) {
    bytes_ -= kind.back().bytes;
    kind.pop_back();
  }
  kind.push_back({job.path, fs::file_size(job.path)});
  bytes_ += kind.back().bytes;
  make_room();
}

/// The oldest windows go first, then the oldest summaries. The newest summary always stays.
void ArchiveWriter::make_room() {
  while (bytes_ > limit_ && (!windows_.empty() || summaries_.size() > 1)) {
    std::deque<Stored>& kind = windows_.empty() ? summaries_ : windows_;
    std::error_code ignored;
    fs::remove(kind.front().path, ignored);
    fs::remove(kind.front().path.parent_path(),
               ignored);  // Only succeeds once the run's folder is empty.
    bytes_ -= kind.front().bytes;
    kind.pop_front();
  }
}

std::string ArchiveWriter::problem() const {
  const std::scoped_lock lock(mutex_);
  return problem_;
}

}  // namespace centmon
