#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

#include "centmon/core/classifier.hpp"

namespace centmon::python {

namespace py = pybind11;

/// An array that already has this type and is contiguous is used where it lies.
template <typename Number>
using Column = py::array_t<Number, py::array::c_style | py::array::forcecast>;

/// Null for an absent column. Throws unless it has `size` entries.
template <typename Number>
const Number* data_of(const std::optional<Column<Number>>& column, py::ssize_t size,
                      const char* name) {
  if (!column) return nullptr;
  if (column->size() != size) {
    throw InputError(std::string(name) + " has " + std::to_string(column->size()) +
                     " entries, and n_hits " + std::to_string(size));
  }
  return column->data();
}

/// A structured array with the layout of `Result`, for the classifier to fill.
py::array new_results(py::ssize_t size);
inline Result* results_in(py::array& array) { return static_cast<Result*>(array.mutable_data()); }

using WithoutGil = py::call_guard<py::gil_scoped_release>;

void bind_core(py::module_& module);
void bind_offline(py::module_& module);
void bind_online(py::module_& module);

}  // namespace centmon::python
