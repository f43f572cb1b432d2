// A task in the style of FairRoot that publishes each reconstructed event. In BmnRoot it derives
// from FairTask, and goes after the tracking and the calorimeter's reconstruction. Here a few lines
// stand in for the framework. Usage: publisher_task ENDPOINT < lines of "n_hits e_sp"
#include <centmon/online/event_publisher.hpp>

#include <iostream>
#include <optional>
#include <thread>

namespace {

// NOLINTBEGIN(readability-identifier-naming): the names are FairRoot's.
struct Reconstruction {
  float track_hits = 0;
  float calorimeter_energy = 0;
  std::uint32_t run = 8120;
  std::uint64_t event_number = 0;
};

class CentralityPublisherTask {
 public:
  /// The monitor must never keep the DAQ from running, so a failure only turns the task off.
  void Init(const std::string& endpoint) {
    centmon::PublisherConfig config;
    config.endpoint = endpoint;
    try {
      publisher_.emplace(config);
    } catch (const std::exception& error) {
      std::cerr << "centmon is off: " << error.what() << '\n';
    }
  }

  void Exec(const Reconstruction& reconstruction) {
    centmon::DaqEvent event;
    event.n_hits = reconstruction.track_hits;
    event.e_sp = reconstruction.calorimeter_energy;
    event.run = reconstruction.run;
    event.event_id = reconstruction.event_number;
    if (publisher_) publisher_->publish(event);
  }

  void Finish() {
    if (!publisher_) return;
    publisher_->flush();
    const auto statistics = publisher_->statistics();
    std::cout << statistics.sent << " sent, " << statistics.dropped() << " dropped\n";
  }

  [[nodiscard]] bool IsUnheard() const { return publisher_ && !publisher_->has_receiver(); }

 private:
  std::optional<centmon::EventPublisher> publisher_;
};
// NOLINTEND(readability-identifier-naming)

}  // namespace

int main(int argc, char** argv) {
  CentralityPublisherTask task;
  task.Init(argc > 1 ? argv[1] : "tcp://127.0.0.1:5555");
  // A DAQ would not wait, but a file is over before a daemon has connected.
  while (task.IsUnheard()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  for (Reconstruction event; std::cin >> event.track_hits >> event.calorimeter_energy;
       ++event.event_number)
    task.Exec(event);
  task.Finish();
}
