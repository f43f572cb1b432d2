#pragma once

#include <atomic>
#include <future>
#include <string>

namespace centmon::bench {

/// Open dashboards, as the daemon sees them: each keeps a connection, and once a second asks for
/// the health and the whole snapshot.
class Pollers {
 public:
  /// `url` is a daemon's on loopback. The clients' turns are spread evenly over the second.
  Pollers(const std::string& url, int count);

  /// Throws if a request was not answered with 200, or none was made.
  void finish();

  Pollers(const Pollers&) = delete;
  Pollers& operator=(const Pollers&) = delete;
  ~Pollers() { stopping_ = true; }

 private:
  std::atomic<bool> stopping_ = false;
  std::future<int> answers_;
};

}  // namespace centmon::bench
