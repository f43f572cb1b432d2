#include <cmath>
#include <deque>

#include "arrays.hpp"
#include "centmon/offline/calibrate.hpp"
#include "centmon/offline/raw_row.hpp"
#include "centmon/offline/reduce.hpp"
#include "centmon/offline/run_period.hpp"
#include "cli/trigger_masks.hpp"
#include "sample/mask_columns.hpp"
#include "sample/simulation_table.hpp"

namespace centmon::python {
namespace {

RecordedData data_from(const Arrays::Given& given, bool with_energy, const TriggerMasks& triggers) {
  const Arrays arrays(given, {"n_hits", with_energy ? "e_sp" : "n_hits"});
  const py::gil_scoped_release unlocked;
  const auto n_hits = arrays.reader("n_hits", 0);
  const auto e_sp = arrays.reader(with_energy ? "e_sp" : "", 0);
  const auto weight = arrays.reader("weight", 1);
  const auto triggered = arrays.reader("triggered", 1);
  std::vector<RecordedEvent> events;
  MaskColumns masks(Arrays::Row{&arrays}, triggers);
  for (py::ssize_t i = 0; i < arrays.size(); ++i) {
    if ((triggered(i) == 0 && !masks.selects()) || weight(i) == 0) continue;
    const RecordedEvent event{n_hits(i), e_sp(i), weight(i)};
    if (masks.admit(Arrays::Row{&arrays, i}, event)) events.push_back(event);
  }
  std::vector<std::string> warnings;
  masks.conclude("The table", warnings);
  RecordedData data = RecordedData::from_events(events, with_energy);
  data.warnings = std::move(warnings);
  data.masks = masks.counts();
  data.source = arrays.source("data");
  return data;
}

Simulation simulation_from(const Arrays::Given& given, bool with_energy,
                           const SimulationColumns& columns) {
  const Corrections definitions{.define_n_hits = columns.define_n_hits,
                                .define_e_sp = columns.define_e_sp};
  const Corrector definer(definitions, with_energy);
  std::vector<std::string> names =
      columns.geometry ? std::vector<std::string>{"n_part"} : definer.columns();
  names.insert(names.end(), columns.means.begin(), columns.means.end());
  names.emplace_back("b");
  const Arrays arrays(given, names);
  const py::gil_scoped_release unlocked;
  const auto b = arrays.reader("b", 0);
  const auto n_hits = arrays.reader(definitions.empty() ? "n_hits" : "", 0);
  const auto e_sp = arrays.reader(with_energy && definitions.empty() ? "e_sp" : "", 0);
  const auto weight = arrays.reader("weight", 1);
  const auto n_part = arrays.reader("n_part", 0);
  const auto n_coll = arrays.reader("n_coll", 0);
  Simulation simulation(with_energy);
  simulation.further_names = columns.means;
  Arrays::Row table{&arrays};
  RawRow row(table, names, definitions);
  while (table.next()) {
    const py::ssize_t i = table.index;
    const SimulatedEvent event{b(i), n_hits(i), e_sp(i), weight(i), n_part(i), n_coll(i)};
    simulation.add(definitions.empty() && columns.means.empty()
                       ? event
                       : with_columns(event, row.read(), definer, columns, with_energy));
  }
  simulation.source = arrays.source("sim");
  return simulation;
}

/// A row that cannot be read is NaN, so that it keeps its place and is rejected.
Column<double> read_columns(const std::string& path, const std::vector<std::string>& names,
                            const Names& columns) {
  std::deque<double> values;
  {
    const py::gil_scoped_release unlocked;
    const auto opened = open_table(path, names, {.columns = columns});
    TableReader& table = *opened;
    std::vector<std::size_t> places;
    places.reserve(names.size());
    for (const std::string& name : names) places.push_back(table.column(name));
    while (table.next()) {
      for (const std::size_t place : places) {
        try {
          values.push_back(table.number(place));
        } catch (const InputError&) {
          values.push_back(NAN);
        }
      }
    }
  }
  Column<double> table({std::ssize(values) / std::ssize(names), std::ssize(names)});
  std::ranges::copy(values, table.mutable_data());
  return table;
}

/// The members of `RecordedData` but its origin, for pickling in both directions.
template <typename Data>
auto members_of(Data& d) {
  const auto of = [](auto& o) { return std::tie(o.title, o.unit, o.step, o.low, o.cell); };
  auto& h = d.histogram;
  return std::tuple_cat(
      of(d.hits), of(d.energy),
      std::tie(h.grid.n_edges, h.grid.e_edges, h.counts, h.outside, d.monitor_grid.n_edges,
               d.monitor_grid.e_edges, d.variance_per_count, h.variances, d.cut_off));
}

void bind_data(py::module_& module) {
  py::class_<TriggerMasks>(module, "Triggers")
      .def(py::init([](const std::string& config, bool needs_reference) {
        return cli::ConfiguredTriggers::of(config, needs_reference).masks;
      }))
      .def(py::pickle(
          [](const TriggerMasks& t) {
            return py::make_tuple(t.selected, t.reference, t.selected_is_prescaled);
          },
          [](const py::tuple& t) {
            return TriggerMasks{t[0].cast<std::uint32_t>(), t[1].cast<std::uint32_t>(),
                                t[2].cast<bool>()};
          }));
  py::class_<RecordedData>(module, "Data")
      .def_static("of_arrays", data_from)
      .def_static(
          "read",
          [](const std::vector<std::string>& paths, std::optional<bool> energy,
             const Names& columns, const TriggerMasks& triggers, std::optional<double> events,
             std::optional<bool> density) {
            DataOptions options{.triggers = triggers, .events = events, .density = density};
            if (energy)
              options.energy =
                  *energy ? DataOptions::Energy::required : DataOptions::Energy::ignored;
            return read_data_files(files_matching(paths), options, {.columns = columns});
          },
          WithoutGil())
      .def(
          "read_more",
          [](const RecordedData& axes, const std::string& path, const Names& columns,
             const TriggerMasks& triggers) {
            return read_data_onto(axes, path,
                                  {.energy = axes.has_energy() ? DataOptions::Energy::required
                                                               : DataOptions::Energy::ignored,
                                   .triggers = triggers},
                                  {.columns = columns});
          },
          WithoutGil())
      .def("add", add_data)
      .def_property_readonly("has_energy", &RecordedData::has_energy)
      .def(py::pickle(
          [](const RecordedData& d) {
            return py::make_tuple(members_of(d), origin_of(d), packed(d.masks));
          },
          [](const py::tuple& state) {
            RecordedData d;
            std::apply(
                [item = state[0].begin()](auto&... member) mutable {
                  ((member = (*item++).template cast<std::decay_t<decltype(member)>>()), ...);
                },
                members_of(d));
            set_origin(state[1], d);
            unpack(state[2], d.masks);
            return d;
          }));
}

void bind_simulation(py::module_& module) {
  py::class_<SimulationColumns>(module, "SimulationColumns")
      .def(py::init<std::string, std::string, std::vector<std::string>, bool>());
  py::class_<Simulation>(module, "Simulation")
      .def_static("of_arrays", simulation_from)
      .def_static(
          "read",
          [](const std::string& path, bool energy, const SimulationColumns& wanted,
             const Names& columns) {
            return read_simulation(path, energy, {.columns = columns}, wanted);
          },
          WithoutGil())
      .def("add", &Simulation::merge)
      .def(py::pickle(
          [](const Simulation& simulation) {
            const Simulation::State& s = simulation.state();
            return py::make_tuple(s.has_energy, packed(s.sums), packed(s.sample), s.added,
                                  s.sample_stride, origin_of(simulation), simulation.further_names);
          },
          [](const py::tuple& state) {
            Simulation::State s{.has_energy = state[0].cast<bool>(),
                                .added = state[3].cast<std::uint64_t>(),
                                .sample_stride = state[4].cast<std::uint64_t>()};
            unpack(state[1], s.sums);
            unpack(state[2], s.sample);
            Simulation simulation(std::move(s));
            set_origin(state[5], simulation);
            simulation.further_names = state[6].cast<std::vector<std::string>>();
            return simulation;
          }));
}

/// The Python side has checked the words, and gives their places in each enumeration.
FitOptions fit_options(const py::dict& given) {
  FitOptions o;
  const auto take = [&](const char* name, auto& member) {
    member = given[name].cast<std::decay_t<decltype(member)>>();
  };
  take("anchor", o.anchor);
  take("search_anchor", o.search_anchor);
  take("fit_max", o.fit_max);
  take("edges", o.edges);
  take("degree", o.degree);
  take("energy_scale", o.energy_scale);
  take("guard", o.guard);
  take("posterior_classes", o.posterior_classes);
  take("pileup", o.pileup);
  take("cross_section", o.cross_section);
  take("quick", o.quick);
  take("epsilon_from_masks", o.epsilon_from_masks);
  take("sigma_nn", o.sigma_nn_mb);
  take("threads", o.threads);
  o.method = static_cast<FitMethod>(given["method"].cast<int>());
  if (!given["kernel"].is_none()) o.kernel = static_cast<Kernel::Type>(given["kernel"].cast<int>());
  o.shares = static_cast<ClassScheme::Shares>(given["shares"].cast<int>());
  if (const auto epsilon = given["epsilon"].cast<std::optional<std::pair<double, double>>>())
    o.epsilon = {epsilon->first, epsilon->second};
  return o;
}

template <typename Data>
Calibration calibrate_on(const std::vector<Simulation>& simulations, Data data, Names units,
                         const py::dict& given) {
  const FitOptions options = fit_options(given);
  if (units.contains("n_hits")) data.hits.unit = units["n_hits"];
  if (units.contains("e_sp")) data.energy.unit = units["e_sp"];
  const py::gil_scoped_release unlocked;
  return calibrate(simulations, data, options);
}

}  // namespace

void bind_offline(py::module_& module) {
  bind_data(module);
  bind_simulation(module);
  module.def("read_columns", read_columns);
  bind_period(module);
  module.def("calibrate", calibrate_on<RecordedData>);
  module.def("calibrate", calibrate_on<RunPeriod>);
}

}  // namespace centmon::python
