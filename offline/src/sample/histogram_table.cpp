#include "sample/histogram_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "sample/rows.hpp"

namespace centmon {
namespace {

using Bin = BinTable::Bin;

constexpr std::size_t most_bins = 16'000'000;

/// Edges this close, as a fraction of a bin, differ only by how they were printed.
constexpr double printing_error = 0.02;

/// All edges that the bins have along one axis. Where empty bins were left out of a regular axis,
/// their edges are put back, so that the file gives the same histogram with or without them.
std::vector<double> edges_of(const std::vector<Bin>& bins, Interval Bin::* axis) {
  std::vector<double> all;
  double narrowest = INFINITY;
  double widest = 0;
  for (const Bin& bin : bins) {
    all.push_back((bin.*axis).low);
    all.push_back((bin.*axis).high);
    narrowest = std::min(narrowest, (bin.*axis).width());
    widest = std::max(widest, (bin.*axis).width());
  }
  std::ranges::sort(all);
  const bool regular = widest - narrowest < printing_error * narrowest;
  std::vector<double> edges{all.front()};
  for (const double edge : all) {
    const double last = edges.back();
    if (edge - last < printing_error * narrowest) continue;
    const double gap = regular ? std::round((edge - last) / narrowest) : 1;
    const int parts = gap < 1e5 && edges.size() < most_bins ? static_cast<int>(gap) : 1;
    for (int part = 1; part < parts; ++part) edges.push_back(last + (edge - last) * part / parts);
    edges.push_back(edge);
  }
  return edges;
}

std::size_t index_of(const std::vector<double>& edges, Interval range, const std::string& name,
                     std::uint64_t line) {
  const auto above = std::ranges::upper_bound(edges, range.centre());
  if (*above - *(above - 1) < (1 - 3 * printing_error) * range.width()) {
    throw InputError(fmt::format("{}, line {}: the bin from {} to {} overlaps another", name, line,
                                 range.low, range.high));
  }
  return static_cast<std::size_t>(above - edges.begin()) - 1;
}

}  // namespace

std::vector<TableReader::Layout> histogram_layouts(int axes) {
  if (axes == 1) return {{"low", "high", "count"}, {"low", "high", "density"}};
  return {{"x_low", "x_high", "y_low", "y_high", "count"},
          {"x_low", "x_high", "y_low", "y_high", "density"}};
}

BinTable BinTable::read(TableReader& table, int axes) {
  const bool density = !table.find("count");
  const TableReader::Layout layout = histogram_layouts(axes)[density ? 1 : 0];
  std::vector<std::size_t> columns;
  for (const std::string& name : layout) columns.push_back(table.column(name));
  const auto range = [&](std::size_t first) {
    const Interval result{table.number(columns[first]), table.number(columns[first + 1])};
    if (!(result.width() > 0) || !std::isfinite(result.width())) {
      throw InputError(
          fmt::format("{}: a bin needs finite edges, the upper above the lower, not {} and {}",
                      table.where(), result.low, result.high));
    }
    return result;
  };
  const auto squares = table.find("sumw2");
  const auto error = table.find("error");
  std::vector<Bin> bins;
  while (table.next()) {
    if (table.row_is_hollow()) continue;
    const double count = table.number(columns.back());
    const double variance =
        error && !squares ? std::pow(table.number(*error), 2) : number_or(table, squares, count);
    const Bin bin{range(0), axes == 2 ? range(2) : Interval{}, count, variance, table.line()};
    if (!std::isfinite(bin.count) || bin.count < 0) {
      throw InputError(
          fmt::format("{}: the count is {}; it must be 0 or more", table.where(), bin.count));
    }
    if (bin.count > 0 && !(std::isfinite(variance) && variance > 0)) {
      throw InputError(fmt::format("{}: a bin with a count needs {} above 0", table.where(),
                                   squares ? "a sumw2" : "an error"));
    }
    if (bin.count > 0) bins.push_back(bin);
    if (bins.size() > most_bins) break;
  }
  if (bins.empty()) throw InputError(table.name() + ": the histogram is empty");
  // Errors that are the contents' roots, as far as they were printed, say nothing of weights.
  const bool has_errors = std::ranges::any_of(
      bins, [](const Bin& bin) { return std::abs(bin.variance / bin.count - 1) > printing_error; });
  return {.name = table.name(),
          .axes = axes,
          .bins = std::move(bins),
          .density = density,
          .has_errors = has_errors};
}

Histogram BinTable::histogram() const {
  Grid grid{.n_edges = edges_of(bins, &Bin::x)};
  if (axes == 2) grid.e_edges = edges_of(bins, &Bin::y);
  if (std::max(grid.size(), bins.size()) > most_bins) {
    throw InputError(
        fmt::format("{}: the histogram has over {} bins; use wider ones", name, most_bins));
  }
  Histogram histogram = Histogram::empty(std::move(grid));
  if (has_errors) histogram.variances = histogram.counts;
  for (const Bin& bin : bins) {
    const std::size_t row = axes == 2 ? index_of(histogram.grid.e_edges, bin.y, name, bin.line) : 0;
    const std::size_t column = index_of(histogram.grid.n_edges, bin.x, name, bin.line);
    // The tables of several runs may be joined, so a bin may come twice.
    histogram.counts[column * histogram.grid.rows() + row] += bin.count;
    if (has_errors) histogram.variances[column * histogram.grid.rows() + row] += bin.variance;
  }
  return histogram;
}

void BinTable::swap_axes() {
  for (Bin& bin : bins) std::swap(bin.x, bin.y);
}

void BinTable::join_equal_bins() {
  const auto place = [](const Bin& bin) {
    return std::tuple(bin.x.low, bin.x.high, bin.y.low, bin.y.high);
  };
  std::ranges::sort(bins, {}, place);
  std::vector<Bin> joined;
  for (const Bin& bin : bins) {
    if (joined.empty() || place(joined.back()) != place(bin)) {
      joined.push_back(bin);
    } else {
      joined.back().count += bin.count;
      joined.back().variance += bin.variance;
    }
  }
  bins = std::move(joined);
}

void centre_unit_bins(std::vector<double>& edges) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (std::abs(edges[i] - std::round(edges.front()) - static_cast<double>(i)) > 1e-6) return;
  }
  for (double& edge : edges) edge -= 0.5;
}

}  // namespace centmon
