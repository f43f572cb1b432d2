#include <cmath>
#include <cstring>
#include <deque>
#include <map>

#include "bindings.hpp"
#include "centmon/offline/calibrate.hpp"
#include "centmon/offline/reduce.hpp"
#include "cli/trigger_masks.hpp"
#include "sample/mask_columns.hpp"

namespace centmon::python {
namespace {

using Names = std::map<std::string, std::string>;

/// Columns of equal length, by our names.
class Arrays {
 public:
  using Given = std::map<std::string, Column<double>>;

  /// `required` must start with the column that sets the length.
  Arrays(const Given& given, const std::vector<std::string>& required) {
    for (const std::string& name : required) {
      if (!given.contains(name)) throw InputError("the arrays have no column '" + name + "'");
    }
    size_ = given.at(required.front()).size();
    for (const auto& [name, column] : given)
      columns_[name] = data_of(std::optional(column), size_, name.c_str());
  }

  [[nodiscard]] py::ssize_t size() const { return size_; }

  /// A function from the row to the column's value. It throws for one that no event can have.
  [[nodiscard]] auto reader(const std::string& name, double otherwise) const {
    const auto found = columns_.find(name);
    return [=, values = found != columns_.end() ? found->second : nullptr](py::ssize_t row) {
      if (values == nullptr) return otherwise;
      if (std::isfinite(values[row]) && values[row] >= 0) return values[row];
      throw InputError(name + "[" + std::to_string(row) + "] is negative or not finite");
    };
  }

  [[nodiscard]] Provenance::Input source(const char* role) const {
    return {.role = role, .name = "arrays", .rows = static_cast<std::uint64_t>(size_)};
  }

  /// One row at a time, as `MaskColumns` reads a table.
  struct Row {
    const Arrays* arrays;
    py::ssize_t index = 0;

    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
      const auto found = arrays->columns_.find(name);
      if (found == arrays->columns_.end()) return std::nullopt;
      return std::distance(arrays->columns_.begin(), found);
    }
    [[nodiscard]] double number(std::size_t column) const {
      return std::next(arrays->columns_.begin(), static_cast<std::ptrdiff_t>(column))
          ->second[index];
    }
    [[nodiscard]] std::string where() const { return "row " + std::to_string(index); }
  };

 private:
  py::ssize_t size_ = 0;
  std::map<std::string, const double*> columns_;
};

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

Simulation simulation_from(const Arrays::Given& given, bool with_energy, bool geometry) {
  const Arrays arrays(given, {geometry ? "n_part" : "n_hits", "b", with_energy ? "e_sp" : "b"});
  const py::gil_scoped_release unlocked;
  const auto b = arrays.reader("b", 0);
  const auto n_hits = arrays.reader("n_hits", 0);
  const auto e_sp = arrays.reader(with_energy ? "e_sp" : "", 0);
  const auto weight = arrays.reader("weight", 1);
  const auto n_part = arrays.reader("n_part", 0);
  const auto n_coll = arrays.reader("n_coll", 0);
  Simulation simulation(with_energy);
  for (py::ssize_t i = 0; i < arrays.size(); ++i)
    simulation.add({b(i), n_hits(i), e_sp(i), weight(i), n_part(i), n_coll(i)});
  simulation.source = arrays.source("sim");
  return simulation;
}

/// A row that cannot be read is NaN, so that it keeps its place and is rejected.
Column<float> read_columns(const std::string& path, const std::vector<std::string>& names,
                           const Names& columns) {
  std::deque<float> values;
  {
    const py::gil_scoped_release unlocked;
    TableReader table(path, {names}, {.columns = columns});
    std::vector<std::size_t> places;
    places.reserve(names.size());
    for (const std::string& name : names) places.push_back(table.column(name));
    while (table.next()) {
      for (const std::size_t place : places) {
        try {
          values.push_back(static_cast<float>(table.number(place)));
        } catch (const InputError&) {
          values.push_back(NAN);
        }
      }
    }
  }
  Column<float> table({std::ssize(values) / std::ssize(names), std::ssize(names)});
  std::ranges::copy(values, table.mutable_data());
  return table;
}

template <typename Item>
py::bytes packed(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

template <typename Item>
void unpack(const py::handle& packed, std::vector<Item>& items) {
  const auto bytes = packed.cast<std::string>();
  items.resize(bytes.size() / sizeof(Item));
  if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size() * sizeof(Item));
}

template <typename Sample>
py::tuple origin_of(const Sample& s) {
  return py::make_tuple(s.source.role, py::bytes(s.source.name), s.source.sha256, s.source.rows,
                        s.warnings);
}

template <typename Sample>
void set_origin(const py::handle& origin, Sample& s) {
  std::tie(s.source.role, s.source.name, s.source.sha256, s.source.rows, s.warnings) = origin.cast<
      std::tuple<std::string, std::string, std::string, std::uint64_t, std::vector<std::string>>>();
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
          [](const std::string& path, std::optional<bool> energy, const Names& columns,
             const TriggerMasks& triggers) {
            DataOptions options{.triggers = triggers};
            if (energy)
              options.energy =
                  *energy ? DataOptions::Energy::required : DataOptions::Energy::ignored;
            return read_data(path, options, {.columns = columns});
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
  py::class_<Simulation>(module, "Simulation")
      .def_static("of_arrays", simulation_from)
      .def_static(
          "read",
          [](const std::string& path, bool energy, bool geometry, const Names& columns) {
            return geometry ? read_geometry(path, {.columns = columns})
                            : read_simulation(path, energy, {.columns = columns});
          },
          WithoutGil())
      .def("add", &Simulation::merge)
      .def(py::pickle(
          [](const Simulation& simulation) {
            const Simulation::State& s = simulation.state();
            return py::make_tuple(s.has_energy, packed(s.sums), packed(s.sample), s.added,
                                  s.sample_stride, origin_of(simulation));
          },
          [](const py::tuple& state) {
            Simulation::State s{.has_energy = state[0].cast<bool>(),
                                .added = state[3].cast<std::uint64_t>(),
                                .sample_stride = state[4].cast<std::uint64_t>()};
            unpack(state[1], s.sums);
            unpack(state[2], s.sample);
            Simulation simulation(std::move(s));
            set_origin(state[5], simulation);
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
  take("threads", o.threads);
  o.method = static_cast<FitMethod>(given["method"].cast<int>());
  if (!given["kernel"].is_none()) o.kernel = static_cast<Kernel::Type>(given["kernel"].cast<int>());
  o.shares = static_cast<ClassScheme::Shares>(given["shares"].cast<int>());
  if (const auto epsilon = given["epsilon"].cast<std::optional<std::pair<double, double>>>())
    o.epsilon = {epsilon->first, epsilon->second};
  return o;
}

}  // namespace

void bind_offline(py::module_& module) {
  bind_data(module);
  bind_simulation(module);
  module.def("read_columns", read_columns);
  module.def("calibrate", [](const std::vector<Simulation>& simulations, RecordedData data,
                             Names units, const py::dict& given) {
    const FitOptions options = fit_options(given);
    if (units.contains("n_hits")) data.hits.unit = units["n_hits"];
    if (units.contains("e_sp")) data.energy.unit = units["e_sp"];
    const py::gil_scoped_release unlocked;
    return calibrate(simulations, data, options);
  });
}

}  // namespace centmon::python
