#include <algorithm>
#include <cstddef>
#include <map>

#include "bindings.hpp"
#include "centmon/core/version.hpp"
#include "centmon/offline/describe.hpp"

namespace centmon::python {
namespace {

/// Arrays of events, in stretches of one run.
class Batches {
 public:
  using Given = std::map<std::string, Column<float>>;

  /// Throws unless they have all that the classifier needs.
  Batches(const Classifier& classifier, const Given& columns,
          const std::optional<Column<std::uint32_t>>& runs)
      : size_(columns.empty()
                  ? 0
                  : (columns.contains("n_hits") ? columns.at("n_hits") : columns.begin()->second)
                        .size()),
        runs_(data_of(runs, size_, "run")) {
    for (const auto& [name, column] : columns)
      columns_.push_back({name, data_of(std::optional(column), size_, name.c_str())});
    for (const std::string& name : classifier.corrector().columns()) {
      if (name == "run" ? !runs : !columns.contains(name))
        throw InputError("this calibration needs " + name);
    }
  }

  [[nodiscard]] py::ssize_t size() const { return size_; }

  template <typename Visit>
  void for_each(Visit visit) const {
    const py::gil_scoped_release unlocked;
    std::vector<NamedColumn> shifted = columns_;
    for (py::ssize_t first = 0, end = 0; first < size_; first = end) {
      end = runs_ == nullptr ? size_ : std::find_if(runs_ + first, runs_ + size_, [&](auto run) {
                                         return run != runs_[first];
                                       }) - runs_;
      RawEvents events{.size = static_cast<std::size_t>(end - first),
                       .extra = shifted.data(),
                       .extra_count = shifted.size()};
      if (runs_ != nullptr) events.run = runs_[first];
      for (std::size_t c = 0; c < shifted.size(); ++c) {
        shifted[c].values = columns_[c].values + first;
        if (shifted[c].name == "n_hits") events.n_hits = shifted[c].values;
        if (shifted[c].name == "e_sp") events.e_sp = shifted[c].values;
      }
      visit(events, first);
    }
  }

 private:
  py::ssize_t size_;
  const std::uint32_t* runs_;
  std::vector<NamedColumn> columns_;
};

/// The results; and a percentile and a weight for each if `extended`, or else none.
std::pair<py::array, Column<float>> classify(const Classifier& classifier,
                                             const Batches::Given& columns,
                                             const std::optional<Column<std::uint32_t>>& runs,
                                             float gain_n, float gain_e, bool extended) {
  const Batches batches(classifier, columns, runs);
  py::array results = new_results(batches.size());
  Column<float> pairs({extended ? batches.size() : 0, py::ssize_t{2}});
  Result* const out = results_in(results);
  auto* const more = reinterpret_cast<Extended*>(pairs.mutable_data());
  batches.for_each([&](const RawEvents& events, py::ssize_t first) {
    classifier.classify(events, out + first, extended ? more + first : nullptr, {gain_n, gain_e});
  });
  return {results, pairs};
}

Column<float> posterior(const Classifier& classifier, const Batches::Given& columns,
                        const std::optional<Column<std::uint32_t>>& runs) {
  const Batches batches(classifier, columns, runs);
  const py::ssize_t bins = std::ssize(classifier.posterior_b_edges()) - 1;
  Column<float> probabilities({batches.size(), bins});
  float* out = probabilities.mutable_data();
  batches.for_each([&](const RawEvents& events, py::ssize_t) {
    for (std::size_t i = 0; i < events.size; ++i, out += bins) classifier.posterior(events, i, out);
  });
  return probabilities;
}

}  // namespace

py::array new_results(py::ssize_t size) {
  py::list names;
  py::list formats;
  py::list offsets;
  const auto field = [&](const char* name, const char* format, std::size_t offset) {
    names.append(name);
    formats.append(format);
    offsets.append(offset);
  };
  field("centrality", "f4", offsetof(Result, centrality));
  field("b_mean", "f4", offsetof(Result, b_mean));
  field("b_sigma", "f4", offsetof(Result, b_sigma));
  field("b_low", "f4", offsetof(Result, b_low));
  field("b_high", "f4", offsetof(Result, b_high));
  field("centrality_class", "i4", offsetof(Result, centrality_class));
  field("status", "u1", offsetof(Result, status));
  field("pileup", "?", offsetof(Result, pileup));
  return {py::dtype(names, formats, offsets, sizeof(Result)), py::array::ShapeContainer{size}};
}

void bind_core(py::module_& module) {
  module.attr("version") = version();
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  py::register_exception<FitError>(module, "FitError", PyExc_RuntimeError);

  py::class_<Calibration>(module, "Calibration")
      .def_static("load", load_calibration, WithoutGil())
      .def("save", save_calibration, WithoutGil())
      .def("json", calibration_json)
      .def("text", calibration_text)
      .def("csv", classes_csv)
      .def("latex", classes_latex)
      .def("header", calibration_header, WithoutGil())
      .def_property_readonly("n_edges", [](const Calibration& c) { return c.data.grid.n_edges; })
      .def_property_readonly("e_edges", [](const Calibration& c) { return c.data.grid.e_edges; })
      .def(py::pickle(
          [](const Calibration& c) {
            return py::make_tuple(py::bytes(serialize_calibration(c)), c.id);
          },
          [](const py::tuple& state) {
            Calibration c =
                parse_calibration(state[0].cast<std::string>(), "the pickled calibration");
            c.id = state[1].cast<std::string>();
            return c;
          }));

  py::class_<Classifier>(module, "Classifier")
      .def(py::init([](const Calibration& calibration) {
        const py::gil_scoped_release unlocked;
        return Classifier(calibration);
      }))
      .def("classify", classify)
      .def("posterior", posterior)
      .def_property_readonly("columns", [](const Classifier& c) { return c.corrector().columns(); })
      .def_property_readonly("b_edges", &Classifier::posterior_b_edges);
}

}  // namespace centmon::python

// NOLINTNEXTLINE: the macro is pybind11's.
PYBIND11_MODULE(_native, module) {
  centmon::python::bind_core(module);
  centmon::python::bind_offline(module);
  centmon::python::bind_online(module);
}
