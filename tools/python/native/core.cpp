#include <cstddef>

#include "bindings.hpp"
#include "centmon/core/version.hpp"
#include "centmon/offline/describe.hpp"

namespace centmon::python {
namespace {

const float* energy_for(const Classifier& classifier, const std::optional<Column<float>>& e_sp,
                        py::ssize_t size) {
  if (!e_sp && classifier.calibration().model.has_energy())
    throw InputError("this calibration needs e_sp");
  return data_of(e_sp, size, "e_sp");
}

py::array classify(const Classifier& classifier, const Column<float>& n_hits,
                   const std::optional<Column<float>>& e_sp, float gain_n, float gain_e) {
  const float* energy = energy_for(classifier, e_sp, n_hits.size());
  py::array results = new_results(n_hits.size());
  Result* const out = results_in(results);
  {
    const py::gil_scoped_release unlocked;
    classifier.classify(n_hits.data(), energy, static_cast<std::size_t>(n_hits.size()), out,
                        {gain_n, gain_e});
  }
  return results;
}

Column<float> posterior(const Classifier& classifier, const Column<float>& n_hits,
                        const std::optional<Column<float>>& e_sp) {
  const float* energy = energy_for(classifier, e_sp, n_hits.size());
  const py::ssize_t bins = std::ssize(classifier.posterior_b_edges()) - 1;
  Column<float> probabilities({n_hits.size(), bins});
  float* const out = probabilities.mutable_data();
  {
    const py::gil_scoped_release unlocked;
    const float* const hits = n_hits.data();
    for (py::ssize_t i = 0; i < n_hits.size(); ++i)
      classifier.posterior({hits[i], energy != nullptr ? energy[i] : 0}, out + i * bins);
  }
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
      .def_property_readonly("b_edges", &Classifier::posterior_b_edges);
}

}  // namespace centmon::python

// NOLINTNEXTLINE: the macro is pybind11's.
PYBIND11_MODULE(_native, module) {
  centmon::python::bind_core(module);
  centmon::python::bind_offline(module);
  centmon::python::bind_online(module);
}
