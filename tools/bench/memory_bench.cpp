#include <fmt/core.h>
#include <sys/wait.h>
#include <zmq.hpp>

#include <filesystem>
#include <fstream>

#include "bench/raw_peer.hpp"
#include "centmon/online/wire.hpp"
#include "system/spawn.hpp"

namespace centmon::bench {

double daemon_megabytes(const Workload& workload, std::size_t batch_size, bool stalled) {
  std::string folder = std::filesystem::temp_directory_path() / "centmon-bench-XXXXXX";
  if (::mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot create " + folder);
  const std::string calibration = folder + "/calibration.pb";
  save_calibration(workload.classifier.calibration(), calibration);
  const std::string stream = event_stream(workload, batch_size);
  const RawPeer sender(stream);
  zmq::context_t context;
  zmq::socket_t deaf(context, zmq::socket_type::sub);
  deaf.set(zmq::sockopt::linger, 0);
  deaf.set(zmq::sockopt::rcvhwm, 1);
  if (stalled) deaf.set(zmq::sockopt::subscribe, results_topic);
  deaf.bind("tcp://127.0.0.1:*");

  const Child daemon = spawn({"/proc/self/exe", "serve", "-c", calibration, "--input",
                              sender.endpoint(), "--publish", "tcp://127.0.0.1:*", "--results",
                              ">" + deaf.get(zmq::sockopt::last_endpoint), "--window", "0.2"},
                             {{STDERR_FILENO}}, false);
  if (daemon.error != 0)
    throw std::system_error(daemon.error, std::generic_category(), "cannot start the daemon");
  const std::shared_ptr<void> clean_up(nullptr, [&](void*) {
    ::kill(daemon.id, SIGTERM);
    ::waitpid(daemon.id, nullptr, 0);
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  });
  // A socket that binds subscribes only within a call on it.
  deaf.set(zmq::sockopt::rcvtimeo, 30'000);
  if (zmq::message_t topic; stalled && !deaf.recv(topic))
    throw std::runtime_error("the benchmark got no result");
  sender.wait_for_traffic();
  sleep_for(3 * workload.seconds);
  std::ifstream status(fmt::format("/proc/{}/status", daemon.id));
  for (std::string word; status >> word;) {
    if (double kilobytes = 0; word == "VmHWM:" && status >> kilobytes)
      return kilobytes * 1024 / 1e6;
  }
  throw std::runtime_error("the benchmark's daemon has ended");
}

}  // namespace centmon::bench
