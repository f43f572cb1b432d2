#pragma once

// Python's arrays as the offline library's tables, and what pickling its samples needs.

#include <cmath>
#include <cstring>
#include <map>

#include "bindings.hpp"

namespace centmon::python {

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

  /// The arrays as a table, for the readers that take a `TableReader` or its like.
  struct Row {
    const Arrays* arrays = nullptr;
    py::ssize_t index = -1;

    bool next() { return ++index < arrays->size_; }
    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
      const auto found = arrays->columns_.find(name);
      if (found == arrays->columns_.end()) return std::nullopt;
      return std::distance(arrays->columns_.begin(), found);
    }
    [[nodiscard]] std::size_t column(const std::string& name) const {
      if (const auto found = find(name)) return *found;
      throw InputError("the arrays have no column '" + name + "'");
    }
    [[nodiscard]] double number(std::size_t column) const {
      return std::next(arrays->columns_.begin(), static_cast<std::ptrdiff_t>(column))
          ->second[index];
    }
    [[nodiscard]] static std::string name() { return "The table"; }
    [[nodiscard]] std::string where() const { return "row " + std::to_string(index); }
  };

 private:
  py::ssize_t size_ = 0;
  std::map<std::string, const double*> columns_;
};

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

void bind_period(py::module_& module);

}  // namespace centmon::python
