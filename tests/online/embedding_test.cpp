#include <sys/wait.h>
#include <unistd.h>
#include <zmq.hpp>

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <thread>

#include "centmon/online/c_api.h"
#include "centmon/online/daemon.hpp"
#include "centmon/online/event_publisher.hpp"
#include "centmon/online/subscriber.hpp"
#include "centmon/online/wire.hpp"
#include "centmon/v1/events.pb.h"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

constexpr double patience_seconds = 120;

bool eventually(const std::function<bool()>& condition) {
  for (const Time deadline = steady_unix_time() + patience_seconds; !condition();) {
    if (steady_unix_time() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

/// A publisher on a free port, with a subscriber that is known to be connected.
struct Link {
  EventPublisher publisher;
  Subscriber subscriber;

  explicit Link(PublisherConfig config)
      : publisher((config.endpoint = "tcp://127.0.0.1:*", config)),
        subscriber(publisher.endpoint(), {"events"}) {
    REQUIRE(eventually([&] { return publisher.has_receiver(); }));
  }

  v1::EventBatch next() {
    v1::EventBatch batch;
    REQUIRE(batch.ParseFromString(subscriber.receive(patience_seconds).value().payload));
    return batch;
  }
};

}  // namespace

TEST_CASE("a batch leaves when it is full, or its run or spill ends") {
  Link link({.source = "bmn", .batch_events = 3, .batch_seconds = 1e6});
  link.publisher.send_masks(true, false);
  for (const std::uint32_t run : {1U, 1U, 1U, 1U, 2U})
    link.publisher.publish({.n_hits = 7, .run = run, .trigger_fired = run - 1});
  link.publisher.publish({.run = 2, .spill = 5});
  link.publisher.flush();
  const std::vector<v1::EventBatch> batches{link.next(), link.next(), link.next(), link.next()};
  for (std::size_t i = 0; i < batches.size(); ++i) {
    CHECK(batches[i].source() == "bmn");
    CHECK(batches[i].sequence() == i);
    CHECK(batches[i].n_hits_size() == (i == 0 ? 3 : 1));
    CHECK(batches[i].trigger_fired_size() == batches[i].n_hits_size());
    CHECK(batches[i].trigger_accepted_size() == 0);
    CHECK(batches[i].has_spill() == (i == 3));
  }
  CHECK(link.publisher.statistics().sent == 6);
}

TEST_CASE("a mask of 0 is sent like any other, whatever the size of the batches") {
  const std::size_t size = GENERATE(1, 7, 1000);
  Link link({.batch_events = size, .queue_batches = 2000});
  for (std::uint32_t i = 0; i < 1000; ++i) link.publisher.publish({.trigger_accepted = 1 - i % 2});
  link.publisher.flush();
  int events = 0;
  int masks = 0;
  while (events < 1000) {
    const v1::EventBatch batch = link.next();
    events += batch.n_hits_size();
    masks += batch.trigger_accepted_size();
  }
  CHECK(masks == 1000);
}

TEST_CASE("a DAQ that never sets a mask sends none") {
  Link link({.batch_events = 1});
  link.publisher.publish({.n_hits = 7});
  const v1::EventBatch batch = link.next();
  CHECK(batch.trigger_fired_size() + batch.trigger_accepted_size() == 0);
}

TEST_CASE("further columns stay with their events, also when the queue overflows") {
  Link link(
      {.batch_events = 64, .queue_events = 100, .queue_batches = 10'000, .extra = {"z", "rate"}});
  const auto allocated = test::allocations();
  for (int i = 0; i < 20'000; ++i) {
    const auto value = static_cast<float>(i);
    const std::array extra{value + 0.5F, -value};
    link.publisher.publish({.n_hits = value}, extra.data(), i == 0 ? 1 : 2);
  }
  CHECK(test::allocations() == allocated);
  link.publisher.flush();
  const std::uint64_t sent = link.publisher.statistics().sent;
  CHECK(sent >= 100);
  std::uint64_t matching = 0;
  for (std::uint64_t seen = 0; seen < sent;) {
    const v1::EventBatch batch = link.next();
    REQUIRE(batch.extra_size() == 2);
    REQUIRE(batch.extra(1).name() == "rate");
    for (int i = 0; i < batch.n_hits_size(); ++i, ++seen) {
      const float hits = batch.n_hits(i);
      const float z = batch.extra(0).values(i);
      const bool own = z == hits + 0.5F && batch.extra(1).values(i) == -hits;
      if (hits == 0 ? std::isnan(z) : own) ++matching;
    }
  }
  CHECK(matching == sent);
}

TEST_CASE("after a fork, flush throws and the publisher can be destroyed") {
  auto publisher = std::make_unique<EventPublisher>(PublisherConfig{"tcp://127.0.0.1:*"});
  const pid_t child = ::fork();
  if (child == 0) {
    ::alarm(static_cast<unsigned>(patience_seconds));
    publisher->publish({});
    try {
      publisher->flush();
    } catch (const std::logic_error&) {
      publisher.reset();
      ::_exit(0);
    }
    ::_exit(1);
  }
  int status = -1;
  ::waitpid(child, &status, 0);
  CHECK(status == 0);
}

TEST_CASE("a command from on_snapshot throws, and the daemon goes on") {
  std::atomic<Daemon*> running = nullptr;
  std::atomic<int> refusals = 0;
  const auto on_snapshot = [&](const Snapshot&) {
    Daemon* const self = running;
    for (int call = 0; call < 2 && self != nullptr; ++call) {
      try {
        call == 0 ? static_cast<void>(self->command(Verb::status)) : self->stop();
      } catch (const std::logic_error&) {
        ++refusals;
      }
    }
  };
  Daemon daemon({.inputs = {{"@tcp://127.0.0.1:*"}}},
                {.on_snapshot = on_snapshot, .classifier = test::sample_classifier()});
  running = &daemon;
  CHECK(daemon.command(Verb::status).ok);
  CHECK(refusals >= 2);
  CHECK(daemon.failure().empty());
}

TEST_CASE("a publisher that has met the wrong type of socket connects again") {
  const test::Folder folder;
  const std::string endpoint = "ipc://" + folder / "events";
  const EventPublisher publisher({.endpoint = ">" + endpoint});
  {
    zmq::context_t context;
    zmq::socket_t wrong(context, zmq::socket_type::pull);
    REQUIRE(zmq_socket_monitor(wrong.handle(), "inproc://seen", ZMQ_EVENT_DISCONNECTED) == 0);
    zmq::socket_t seen(context, zmq::socket_type::pair);
    seen.connect("inproc://seen");
    wrong.bind(endpoint);
    zmq::message_t event;
    REQUIRE(eventually([&] { return seen.recv(event, zmq::recv_flags::dontwait).has_value(); }));
    zmq_socket_monitor(wrong.handle(), nullptr, 0);
  }
  Subscriber right("@" + endpoint, {"events"});
  CHECK(eventually([&] { return !right.receive(0) && publisher.has_receiver(); }));
}

TEST_CASE("a lone event leaves when it is old") {
  Link link({.batch_seconds = 0.01});
  link.publisher.publish({.n_hits = 7});
  CHECK(link.next().n_hits(0) == 7);
}

TEST_CASE("with no subscriber, every event is counted as dropped, and the call allocates nothing") {
  EventPublisher publisher({.endpoint = "tcp://127.0.0.1:*",
                            .pattern = GENERATE(Pattern::pub_sub, Pattern::push_pull),
                            .queue_events = 100});
  const std::size_t before = test::allocations();
  for (int i = 0; i < 100'000; ++i) publisher.publish({});
  const std::size_t after = test::allocations();
  publisher.flush();
  CHECK(after == before);
  CHECK(publisher.statistics().sent == 0);
  CHECK(publisher.statistics().dropped() == 100'000);
}

TEST_CASE("a stalled subscriber gets exactly the events that are not counted as dropped") {
  zmq::context_t context;
  EventPublisher publisher({.endpoint = "inproc://events",
                            .batch_events = 10,
                            .queue_batches = 5,
                            .network = {context.handle()}});
  zmq::socket_t stalled(context, zmq::socket_type::sub);
  stalled.set(zmq::sockopt::rcvhwm, 5);
  stalled.set(zmq::sockopt::subscribe, "events");
  stalled.connect("inproc://events");
  REQUIRE(eventually([&] { return publisher.has_receiver(); }));
  for (int i = 0; i < 1000; ++i) publisher.publish({});
  publisher.flush();

  std::uint64_t received = 0;
  v1::EventBatch batch;
  for (zmq::message_t frame; stalled.recv(frame, zmq::recv_flags::dontwait);) {
    if (!frame.more() && batch.ParseFromString(frame.to_string()))
      received += static_cast<std::uint64_t>(batch.n_hits_size());
  }
  CHECK((received > 0 && received <= 100));
  CHECK(publisher.statistics().sent == received);
  CHECK(publisher.statistics().dropped_no_receiver == 1000 - received);
}

TEST_CASE(
    "the daemon runs on its host's context over inproc, and leaves the host's signals alone") {
  const auto dispositions = [] {
    std::vector<void (*)(int)> handlers;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
      struct sigaction action{};
      sigaction(signal, nullptr, &action);
      handlers.push_back(action.sa_handler);
    }
    return handlers;
  };
  const auto before = dispositions();
  zmq::context_t context;
  EventPublisher publisher({.endpoint = "inproc://events", .network = {context.handle()}});
  std::atomic<std::uint64_t> counted = 0;
  Daemon daemon(
      {.inputs = {{"inproc://events"}}, .publish = "inproc://out", .http = "127.0.0.1:0"},
      {.zmq_context = context.handle(),
       .on_snapshot =
           [&](const Snapshot& snapshot) { counted = snapshot.counters.events_received(); },
       .classifier = test::sample_classifier()});
  Subscriber subscriber("inproc://out", {"results"}, {context.handle()});
  REQUIRE(eventually([&] { return publisher.has_receiver(); }));
  CHECK(daemon.command(Verb::status).ok);

  publisher.publish({.n_hits = 142.5, .e_sp = 160, .event_id = 77});
  const ResultColumns answer = parse_results(subscriber.receive(patience_seconds).value().payload);
  CHECK(answer.event_id == std::vector<std::uint64_t>{77});
  CHECK(answer.results.at(0).b_mean == test::sample_classifier().classify({142.5, 160}).b_mean);
  CHECK((dispositions() == before));
  daemon.stop();
  CHECK(counted == 1);
  CHECK_FALSE(daemon.command(Verb::status).ok);
}

TEST_CASE("the C interface reports failures, and throws nothing") {
  CHECK(centmon_classifier_load("/no/such.pb") == nullptr);
  CHECK_THAT(centmon_last_error(), Contains("/no/such.pb"));
  CHECK(centmon_classifier_load(nullptr) == nullptr);

  const test::Folder folder;
  save_calibration(test::sample_calibration(), folder / "c.pb");
  centmon_classifier* classifier = centmon_classifier_load((folder / "c.pb").c_str());
  const float n_hits = 100;
  centmon_result result{};
  CHECK(centmon_classify(classifier, &n_hits, nullptr, 1, &result) == -1);
  CHECK_THAT(centmon_last_error(), Contains("e_sp is NULL"));
  CHECK(centmon_monitor_new(classifier, "window.seconds = 0", 0) == nullptr);
  CHECK_THAT(centmon_last_error(), Contains("window.seconds = 0"));
  CHECK(centmon_monitor_add(nullptr, nullptr, 0, nullptr) == -1);

  std::vector<float> probability(centmon_posterior_bins(classifier, nullptr));
  CHECK(centmon_posterior(classifier, 100, 220, probability.data()) == 0);
  CHECK(probability[50] ==
        static_cast<float>(test::sample_classifier().posterior({100, 220}).probability[50]));
  centmon_classifier_free(classifier);
}

}  // namespace centmon
