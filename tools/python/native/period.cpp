#include "arrays.hpp"
#include "centmon/offline/reduce.hpp"
#include "period/read_rows.hpp"

namespace centmon::python {
namespace {

using Options = std::tuple<std::string, std::string, std::string, std::vector<std::string>, bool>;

RunPeriod empty_period(const Options& options, bool has_energy) {
  const auto& [where, n_hits, e_sp, correct, per_run] = options;
  return {.options = {where, n_hits, e_sp, correct, per_run}, .has_energy = has_energy};
}

py::tuple pickled(const RunPeriod::Sample& s) {
  return py::make_tuple(packed(s.events), s.stride, s.added, s.weight);
}

RunPeriod::Sample unpickled(const py::tuple& state) {
  RunPeriod::Sample sample{
      {}, state[1].cast<std::uint64_t>(), state[2].cast<std::uint64_t>(), state[3].cast<double>()};
  unpack(state[0], sample.events);
  return sample;
}

py::tuple state_of(const RunPeriod& p) {
  py::list runs;
  for (const auto& [number, run] : p.runs)
    runs.append(py::make_tuple(number, pickled(run.data), pickled(run.reference)));
  const PeriodOptions& o = p.options;
  return py::make_tuple(Options{o.where, o.define_n_hits, o.define_e_sp, o.correct, o.per_run},
                        p.has_energy, runs, pickled(p.removed),
                        std::tuple(p.hits.unit, p.energy.unit, p.kept), origin_of(p));
}

RunPeriod period_from(const py::tuple& state) {
  RunPeriod period = empty_period(state[0].cast<Options>(), state[1].cast<bool>());
  for (const py::handle item : state[2]) {
    const auto run = item.cast<py::tuple>();
    period.runs[run[0].cast<std::uint32_t>()] = {unpickled(run[1]), unpickled(run[2])};
  }
  period.removed = unpickled(state[3]);
  std::tie(period.hits.unit, period.energy.unit, period.kept) =
      state[4].cast<std::tuple<std::string, std::string, std::size_t>>();
  set_origin(state[5], period);
  return period;
}

}  // namespace

void bind_period(py::module_& module) {
  py::class_<RunPeriod>(module, "Period")
      .def(py::init(&empty_period))
      .def_readonly("has_energy", &RunPeriod::has_energy)
      .def_property_readonly("columns", columns_of)
      .def_property_readonly("definitions",
                             [](const RunPeriod& p) {
                               return std::pair(p.options.define_n_hits, p.options.define_e_sp);
                             })
      .def(
          "read",
          [](RunPeriod& period, const std::vector<std::string>& paths, const Names& columns,
             const TriggerMasks& triggers) {
            period.read(files_matching(paths), {.triggers = triggers}, {.columns = columns});
          },
          WithoutGil())
      .def("read_arrays",
           [](RunPeriod& period, const Arrays::Given& given, const TriggerMasks& triggers) {
             std::vector<std::string> required = columns_of(period);
             if (required.empty()) required.emplace_back("n_hits");
             const Arrays arrays(given, required);
             const py::gil_scoped_release unlocked;
             Arrays::Row table{&arrays};
             if (read_rows(table, {.triggers = triggers}, period) == 0)
               throw InputError("the arrays have no rows");
             period.source = arrays.source("data");
           })
      .def("add", &RunPeriod::merge)
      .def(py::pickle(&state_of, &period_from));
}

}  // namespace centmon::python
