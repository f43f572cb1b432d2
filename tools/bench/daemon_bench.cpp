#include <fmt/core.h>
#include <zmq.hpp>

#include <cmath>
#include <random>

#include "bench/bare_subscriber.hpp"
#include "bench/pollers.hpp"
#include "bench/raw_peer.hpp"
#include "centmon/online/daemon.hpp"
#include "centmon/online/wire.hpp"

namespace centmon::bench {
namespace {

Daemon daemon_on(const Workload& workload, const std::string& input, const std::string& results,
                 const std::string& http = "") {
  return Daemon({.inputs = {{input}},
                 .publish = "tcp://127.0.0.1:*",
                 .results = results.empty() ? "" : ">" + results,
                 .http = http,
                 .monitor = {.window_seconds = 1}},
                {.classifier = workload.classifier});
}

/// How many events had been dealt with, and when.
struct Reading {
  double events;
  Time time;
};

/// Events that are in the snapshot's histograms, so really classified and counted, or were cut.
Reading reading_of(Daemon& daemon) {
  const RunState state = parse_run_state(daemon.command(Verb::status).snapshot);
  return {static_cast<double>(state.sums.events() + state.counters.events_not_selected),
          state.time};
}

/// A sender that floods and, if results are wanted, a receiver that swallows them.
struct Flood {
  RawPeer sender;
  std::optional<RawPeer> sink;

  Flood(std::string_view stream, bool with_results) : sender(stream) {
    if (with_results) sink.emplace();
  }

  [[nodiscard]] std::string results() const { return sink ? sink->endpoint() : ""; }

  /// With results, only events whose result got through count: a full PUB socket drops for free.
  Rate measure(double seconds, double result_bytes_per_event,
               const std::function<Reading()>& read) {
    (sink ? *sink : sender).wait_for_traffic();
    sleep_for(seconds / 5);
    const auto own_cpu = [&] {
      return process_cpu_seconds() - sender.cpu_seconds() - (sink ? sink->cpu_seconds() : 0);
    };
    const auto delivered = [&] {
      return Reading{sink ? static_cast<double>(sink->bytes()) / result_bytes_per_event : 0,
                     steady_unix_time()};
    };
    const Reading first = read();
    const Reading first_delivered = delivered();
    const double cpu = own_cpu();
    sleep_for(seconds);
    const double cpu_per_second = (own_cpu() - cpu) / (steady_unix_time() - first_delivered.time);
    const Reading last_delivered = delivered();
    const Reading last = read();
    const auto slope = [](Reading a, Reading b) {
      return (b.events - a.events) / (b.time - a.time);
    };
    const double rate = sink ? std::min(slope(first, last), slope(first_delivered, last_delivered))
                             : slope(first, last);
    return {.per_second = rate, .cpu_ns_each = 1e9 * cpu_per_second / rate};
  }
};

/// Ordinary ZeroMQ sockets on both sides of a daemon or a relay.
class Loop {
 public:
  Loop() {
    for (zmq::socket_t* socket : {&out_, &in_}) {
      socket->set(zmq::sockopt::linger, 0);
      socket->bind("tcp://127.0.0.1:*");
    }
    in_.set(zmq::sockopt::subscribe, results_topic);
    in_.set(zmq::sockopt::rcvtimeo, 20);
  }

  [[nodiscard]] std::string events() const { return out_.get(zmq::sockopt::last_endpoint); }
  [[nodiscard]] std::string results() const { return in_.get(zmq::sockopt::last_endpoint); }

  void send(const std::string& payload) {
    out_.send(zmq::buffer(events_topic), zmq::send_flags::sndmore);
    out_.send(zmq::buffer(payload));
  }
  bool receive() { return in_.recv(message_) && in_.recv(message_); }

  /// Sends until an answer comes, which shows that both links are up, and returns it.
  std::string first_answer(const std::string& payload) {
    for (int tries = 0; tries < 500; ++tries) {
      send(payload);
      if (!receive()) continue;
      std::string answer = message_.to_string();
      while (receive()) {
      }
      return answer;
    }
    throw std::runtime_error("the benchmark got no answer");
  }

  /// Sends at a steady rate, without waiting for answers. The rate is one over the 99th percentile.
  Rate latency(const std::vector<std::string>& payloads, double per_second, double seconds) {
    first_answer(payloads.front());
    std::vector<Time> sent(static_cast<std::size_t>(per_second * seconds) + 100);
    std::vector<double> delays;
    {
      const std::jthread sender([&] {
        const Time start = steady_unix_time();
        for (std::size_t i = 0; i < sent.size(); ++i) {
          sleep_for(start + static_cast<double>(i) / per_second - steady_unix_time());
          sent[i] = steady_unix_time();
          send(payloads[i % payloads.size()]);
        }
      });
      for (int misses = 0; delays.size() < sent.size() && misses < 50;) {
        if (receive()) {
          delays.push_back(steady_unix_time());
        } else {
          ++misses;
        }
      }
    }
    if (delays.size() < sent.size())
      throw std::runtime_error("the latency benchmark lost messages; is the machine busy?");
    std::ranges::transform(delays, sent, delays.begin(), std::minus{});
    std::ranges::sort(delays);
    return {.per_second = 1 / delays[delays.size() * 99 / 100]};
  }

 private:
  zmq::context_t context_;
  zmq::socket_t out_{context_, zmq::socket_type::pub};
  zmq::socket_t in_{context_, zmq::socket_type::sub};
  zmq::message_t message_;
};

/// A real result of the daemon's, so that the relay's messages are as large.
std::string result_for(const Workload& workload, const std::string& payload) {
  Loop loop;
  const Daemon daemon = daemon_on(workload, loop.events(), loop.results());
  return loop.first_answer(payload);
}

}  // namespace

Comparison daemon_throughput(const Workload& workload, std::size_t batch_size, bool with_results) {
  const std::string stream = event_stream(workload, batch_size);
  const std::string answer =
      with_results ? result_for(workload, serialized_batches(workload, batch_size, 1)[0]) : "";
  const std::size_t framing = 2 + results_topic.size() + (answer.size() > 255 ? 9 : 2);
  const double bytes_per_event =
      static_cast<double>(answer.size() + framing) / static_cast<double>(batch_size);
  return compare(
      workload, fmt::format("{}_batch_{}", with_results ? "results" : "daemon", batch_size),
      with_results ? "a bare relay" : "a bare subscriber",
      [&] {
        Flood flood(stream, with_results);
        Daemon daemon = daemon_on(workload, flood.sender.endpoint(), flood.results());
        return flood.measure(workload.seconds, bytes_per_event, [&] { return reading_of(daemon); });
      },
      [&] {
        Flood flood(stream, with_results);
        const BareSubscriber bare(flood.sender.endpoint(), flood.results(), answer);
        return flood.measure(workload.seconds, bytes_per_event, [&] {
          return Reading{static_cast<double>(bare.events()), steady_unix_time()};
        });
      });
}

Comparison corrected_throughput(Workload workload) {
  Calibration calibration = workload.classifier.calibration();
  calibration.corrections = {.where = "abs(z) < 10",
                             .curves = {{"z", -10, 10, {0.95, 1.02, 0.92}, {1, 1, 1}},
                                        {"rate", -20, 20, {1.03, 0.97}, {1, 1}}},
                             .runs = {{.run = 1}},
                             .step_n = calibration.hits.step,
                             .selected_share = 0.81};
  workload.classifier = Classifier(calibration, 0);
  std::mt19937_64 random(workload.n_hits.size());
  std::normal_distribution<float> normal(0, 7.6F);
  for (const char* name : {"z", "rate"}) {
    auto& [column, values] = workload.extra.emplace_back(name, workload.n_hits);
    std::ranges::generate(values, [&] { return normal(random); });
  }
  Comparison comparison = daemon_throughput(workload, 64, false);
  comparison.name = "corrected_batch_64";
  return comparison;
}

Comparison kernel_cost(const Workload& workload, const Classifier& other) {
  const std::string stream = event_stream(workload, 1024);
  const auto flooded = [&](const Classifier& classifier) {
    Flood flood(stream, false);
    Daemon daemon = daemon_on({.classifier = classifier}, flood.sender.endpoint(), "");
    return flood.measure(workload.seconds, 0, [&] { return reading_of(daemon); });
  };
  return compare(
      workload, "mixture_batch_1024", "the default kernel", [&] { return flooded(other); },
      [&] { return flooded(workload.classifier); });
}

Comparison dashboard_cost(const Workload& workload) {
  constexpr int clients = 20;
  const std::string stream = event_stream(workload, 1024);
  const auto flooded = [&](bool polled) {
    Flood flood(stream, false);
    Daemon daemon = daemon_on(workload, flood.sender.endpoint(), "", polled ? "127.0.0.1:0" : "");
    std::optional<Pollers> pollers;
    if (polled) pollers.emplace(daemon.addresses().http, clients);
    // Whole seconds, so that each client has its turn and a window closes.
    const Rate rate =
        flood.measure(std::ceil(workload.seconds), 0, [&] { return reading_of(daemon); });
    if (pollers) pollers->finish();
    return rate;
  };
  return compare(
      workload, "dashboard", "the daemon without 20 clients", [&] { return flooded(true); },
      [&] { return flooded(false); });
}

Comparison daemon_latency(const Workload& workload, double batches_per_second) {
  const std::vector<std::string> payloads = serialized_batches(workload, latency_batch, SIZE_MAX);
  const std::string answer = result_for(workload, payloads.back());
  return compare(
      workload, "latency", "a bare relay",
      [&] {
        Loop loop;
        Daemon daemon = daemon_on(workload, loop.events(), loop.results());
        daemon.command(Verb::status);  // Waits until its start-up is over.
        return loop.latency(payloads, batches_per_second, workload.seconds);
      },
      [&] {
        Loop loop;
        const BareSubscriber relay(loop.events(), loop.results(), answer);
        return loop.latency(payloads, batches_per_second, workload.seconds);
      });
}

}  // namespace centmon::bench
