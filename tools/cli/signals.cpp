#include "cli/signals.hpp"

#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <ctime>

namespace centmon::cli {

Signals::Signals() {
  sigemptyset(&set_);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&set_, signal);
  pthread_sigmask(SIG_BLOCK, &set_, nullptr);
}

Signals::Request Signals::wait(double seconds) const {
  double whole = 0;
  const double fraction = std::modf(std::clamp(seconds, 0.0, 1e6), &whole);
  const timespec timeout{static_cast<std::time_t>(whole), static_cast<long>(1e9 * fraction)};
  const int signal = sigtimedwait(&set_, nullptr, &timeout);
  if (signal < 0) return Request::none;
  return signal == SIGHUP ? Request::hang_up : Request::stop;
}

}  // namespace centmon::cli
