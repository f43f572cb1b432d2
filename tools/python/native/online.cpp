#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "bindings.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/daemon_config.hpp"
#include "centmon/online/event_publisher.hpp"
#include "centmon/online/monitor.hpp"
#include "centmon/online/subscriber.hpp"
#include "centmon/online/wire.hpp"

namespace centmon::python {
namespace {

using Masks = std::optional<Column<std::uint32_t>>;

/// Without the GIL, Python's threads can meet in an object that takes one at a time.
template <typename Object>
struct Locked {
  Object object;
  std::mutex mutex;

  template <typename Work>
  auto with(Work work) {
    const py::gil_scoped_release unlocked;
    const std::scoped_lock lock(mutex);
    return work(object);
  }
};

struct Events {
  Column<float> n_hits;
  std::optional<Column<float>> e_sp;
  std::uint32_t run;
  std::optional<std::uint32_t> spill;
  Masks fired;
  Masks accepted;
  std::optional<Column<std::uint64_t>> event_id;
  std::map<std::string, Column<float>> extra;

  /// The result points into `further`.
  [[nodiscard]] EventColumns columns(std::vector<NamedColumn>& further) const {
    const py::ssize_t size = n_hits.size();
    for (const auto& [name, values] : extra)
      further.push_back({name, data_of(std::optional(values), size, name.c_str())});
    return {.size = static_cast<std::size_t>(size),
            .n_hits = n_hits.data(),
            .e_sp = data_of(e_sp, size, "e_sp"),
            .trigger_fired = data_of(fired, size, "trigger_fired"),
            .trigger_accepted = data_of(accepted, size, "trigger_accepted"),
            .event_id = data_of(event_id, size, "event_id"),
            .run = run,
            .spill = spill,
            .extra = further.data(),
            .extra_count = further.size()};
  }
};

NetworkOptions network_with(const std::string& key, const std::vector<std::string>& allow,
                            const std::string& server_key) {
  return {.keys = {key, allow, server_key}};
}

void bind_monitor(py::module_& module) {
  using Self = Locked<Monitor>;
  py::class_<Self>(module, "Monitor")
      .def(py::init([](const Classifier& classifier, const std::string& settings, Time now) {
        const py::gil_scoped_release unlocked;
        return new Self{
            Monitor(classifier, parse_daemon_config(settings, "settings").monitor, now)};
      }))
      .def("add",
           [](Self& self, const Events& events, Time now) {
             std::vector<NamedColumn> further;
             const EventColumns columns = events.columns(further);
             py::array results = new_results(events.n_hits.size());
             Column<float> pairs({events.n_hits.size(), py::ssize_t{2}});
             Result* const out = results_in(results);
             auto* const more = reinterpret_cast<Extended*>(pairs.mutable_data());
             if (!self.with([&](Monitor& m) { return m.add(columns, now, out, more); }))
               throw InputError("this calibration needs e_sp");
             return std::pair(results, pairs);
           })
      .def("poll",
           [](Self& self, Time now) {
             return self.with([&](Monitor& m) {
               std::vector<std::string> lines;
               for (const Snapshot& s : m.poll(now))
                 lines.push_back(snapshot_json(serialize_snapshot(s), JsonDetail::full));
               return lines;
             });
           })
      .def("mute",
           [](Self& self, const std::string& check, double seconds, const std::string& note,
              Time now) {
             self.with([&](Monitor& m) { m.mute({check, now + seconds, note}, now); });
           })
      .def("unmute", [](Self& self, const std::string& check,
                        Time now) { self.with([&](Monitor& m) { m.unmute(check, now); }); })
      .def("close_window",
           [](Self& self, Time now) { self.with([&](Monitor& m) { m.close_window(now); }); })
      .def("end_run", [](Self& self, Time now) { self.with([&](Monitor& m) { m.end_run(now); }); });
}

std::size_t publish(EventPublisher& publisher, const EventColumns& c) {
  publisher.send_masks(c.trigger_fired != nullptr, c.trigger_accepted != nullptr);
  std::size_t queued = 0;
  std::vector<float> extra(c.extra_count);
  for (std::size_t i = 0; i < c.size; ++i) {
    for (std::size_t k = 0; k < extra.size(); ++k) extra[k] = c.extra[k].values[i];
    const auto at = [i](const auto* column) { return column != nullptr ? column[i] : 0; };
    queued += publisher.publish({c.n_hits[i], at(c.e_sp), c.run, c.spill, at(c.event_id), 0,
                                 at(c.trigger_fired), at(c.trigger_accepted)},
                                extra.data(), extra.size())
                  ? 1
                  : 0;
  }
  return queued;
}

void bind_publisher(py::module_& module) {
  using Self = Locked<EventPublisher>;
  py::class_<Self>(module, "Publisher")
      .def(py::init([](const std::string& endpoint, const std::string& source, bool push,
                       std::size_t batch_events, double batch_seconds, std::size_t queue_events,
                       const NetworkOptions& network, const std::set<std::string>& extra) {
        return new Self{EventPublisher({.endpoint = endpoint,
                                        .source = source,
                                        .pattern = push ? Pattern::push_pull : Pattern::pub_sub,
                                        .batch_events = batch_events,
                                        .batch_seconds = batch_seconds,
                                        .queue_events = queue_events,
                                        .network = network,
                                        .extra = {extra.begin(), extra.end()}})};
      }))
      .def("publish",
           [](Self& self, const Events& events) {
             std::vector<NamedColumn> further;
             const EventColumns columns = events.columns(further);
             return self.with([&](EventPublisher& p) { return publish(p, columns); });
           })
      .def(
          "flush", [](Self& self) { self.object.flush(); }, WithoutGil())
      .def_property_readonly("endpoint", [](const Self& self) { return self.object.endpoint(); })
      .def_property_readonly("has_receiver",
                             [](const Self& self) { return self.object.has_receiver(); })
      .def_property_readonly("statistics", [](const Self& self) {
        const EventPublisher::Statistics s = self.object.statistics();
        return py::make_tuple(s.offered, s.sent, s.dropped());
      });
}

py::tuple results_of(const py::bytes& payload) {
  const ResultColumns in = parse_results(std::string_view(payload));
  py::array results = new_results(std::ssize(in.results));
  std::ranges::copy(in.results, results_in(results));
  Column<float> pairs({std::ssize(in.extended), py::ssize_t{2}});
  std::ranges::copy(in.extended, reinterpret_cast<Extended*>(pairs.mutable_data()));
  return py::make_tuple(in.run, in.calibration_id,
                        Column<std::uint64_t>(std::ssize(in.event_id), in.event_id.data()), results,
                        pairs);
}

}  // namespace

void bind_online(py::module_& module) {
  py::class_<Events>(module, "Events")
      .def(py::init<Column<float>, std::optional<Column<float>>, std::uint32_t,
                    std::optional<std::uint32_t>, Masks, Masks,
                    std::optional<Column<std::uint64_t>>, std::map<std::string, Column<float>>>());
  py::class_<NetworkOptions>(module, "Network").def(py::init(&network_with));
  bind_monitor(module);
  bind_publisher(module);

  using Receiver = Locked<Subscriber>;
  py::class_<Receiver>(module, "Subscriber")
      .def(py::init(
          [](const std::string& endpoint, const std::string& topic, const NetworkOptions& network) {
            return new Receiver{Subscriber(endpoint, {topic}, network)};
          }))
      .def("receive", [](Receiver& self, double seconds) -> std::optional<py::bytes> {
        const auto message = self.with([&](Subscriber& s) { return s.receive(seconds); });
        return message ? std::optional(py::bytes(message->payload)) : std::nullopt;
      });
  module.def("parse_results", results_of);
  module.def(
      "snapshot_json",
      [](const std::string& payload) { return snapshot_json(payload, JsonDetail::full); },
      WithoutGil());
  module.def("load_snapshot",
             [](const std::string& path) { return py::bytes(load_snapshot(path)); });
}

}  // namespace centmon::python
