#include "analysis/diagnosis.hpp"

#include <algorithm>
#include <numeric>

#include "centmon/core/likelihood_fit.hpp"

namespace centmon {
namespace {

/// The bins above the lowest that it is compared with.
constexpr std::size_t neighbours = 4;

double sum_of(const std::vector<double>& values) {
  return std::reduce(values.begin(), values.end());
}

double neighbours_of(const std::vector<double>& values) {
  const auto end = static_cast<std::ptrdiff_t>(std::min(values.size(), neighbours + 1));
  return std::reduce(values.begin() + 1, values.begin() + end);
}

/// Σw² / Σw of some bins: 1 unless the events have weights.
double weight_of(const Histogram& data, std::size_t first, std::size_t count) {
  double sum = 0;
  double variance = 0;
  for (std::size_t bin = first; bin < first + count; ++bin) {
    sum += data.counts[bin];
    variance += data.variance(bin);
  }
  return sum > 0 ? variance / sum : 1;
}

/// The correlation ratio (Pearson's η) of the energy's rank on five groups of hits, in the half of
/// the events with the most hits. No gain changes it, and it needs no monotonic relation.
Deviation dependence_of(const Histogram& data) {
  constexpr int groups = 5;
  const std::vector<double> columns = data.column_sums();
  Grid grid{.e_edges = data.grid.e_edges};
  for (int k = 0; k <= groups; ++k) {
    const double edge = histogram_quantile(data.grid.n_edges, columns, 0.5 + 0.5 * k / groups);
    if (!grid.n_edges.empty() && edge < grid.n_edges.back() + data.grid.column(0).width()) continue;
    grid.n_edges.push_back(edge);
  }
  if (grid.columns() < 3) return {};
  const Histogram upper = data.rebinned(grid);
  const std::vector<double> rows = upper.row_sums();
  const double total = sum_of(rows);
  std::vector<double> ranks;
  double below = 0;
  double variance = 0;
  for (const double count : rows) {
    ranks.push_back((below + count / 2) / total - 0.5);
    variance += count * ranks.back() * ranks.back();
    below += count;
  }
  // Distinct ranks have a variance of 1/12. With far less, the energy is stuck at a value.
  if (!(variance > total / 24)) return {};
  double between = 0;
  auto first = upper.counts.begin();
  for (const double count : upper.column_sums()) {
    const double sum = std::inner_product(ranks.begin(), ranks.end(), first, 0.0);
    between += count > 0 ? sum * sum / count : 0;
    first += std::ssize(ranks);
  }
  const double by_chance = static_cast<double>(grid.columns() - 1) / total;
  return {std::sqrt(std::max(0.0, between / variance - by_chance)), 1 / std::sqrt(total)};
}

}  // namespace

double lesser_change(double a, double b) {
  if ((a - 1) * (b - 1) <= 0) return 1;
  return std::abs(a - 1) < std::abs(b - 1) ? a : b;
}

Deviation Diagnostician::Spectrum::lowest_bin_excess(const std::vector<double>& seen) const {
  const double total = sum_of(seen);
  if (!(total > 0) || seen.size() < 2) return {};
  const double scale = total / sum_of(counts);
  // A lower threshold or gain fills the next bins too. The model is rough at zero, hence the 2.
  const double surplus = std::max(0.0, neighbours_of(seen) - scale * neighbours_of(counts));
  const double expected = scale * counts[0] + 2 * model_ratio * surplus;
  return {std::max(0.0, seen[0] - expected) / std::max(total - expected, 1.0),
          std::sqrt((expected + 1) * (1 + scale * weight)) / total};
}

Saturation Diagnostician::Spectrum::saturation(const std::vector<double>& seen) const {
  // The bin that the top hundredth begins in, over the fullest of the bins just below it.
  const auto spike = [&](const std::vector<double>& bins) {
    const double at = histogram_quantile(edges, bins, 0.99);
    const std::ptrdiff_t bin = std::ranges::lower_bound(edges, at) - edges.begin() - 1;
    constexpr auto before = static_cast<std::ptrdiff_t>(neighbours);
    if (bin < before) return Saturation{};
    const auto top = bins.begin() + bin;
    const double below = *std::max_element(top - before, top);
    return Saturation{
        {std::max(0.0, *top - below) / sum_of(bins), std::sqrt(*top + below) / sum_of(bins)}, at};
  };
  Saturation found = spike(seen);
  if (const double usual = spike(counts).share.value; usual > 0) found.share.value -= usual;
  return found;
}

double Diagnostician::Spectrum::drift(const std::vector<double>& seen,
                                      double lower_quantile) const {
  const auto ratio = [&](double share) {
    return histogram_quantile(edges, seen, share) / histogram_quantile(edges, counts, share);
  };
  return std::max(0.0, lesser_change(ratio(lower_quantile), ratio(0.95)));
}

Diagnostician::Diagnostician(const Calibration& calibration, const ModelMap& map)
    : calibration_(&calibration) {
  const Histogram& data = calibration.data;
  const Histogram model{.grid = data.grid, .counts = map.probabilities(data.grid, {})};
  const auto ratio = [](const std::vector<double>& shares) {
    return std::min(shares[0] / std::max(neighbours_of(shares), 1e-12), 1.0);
  };
  const double weight = weight_of(data, 0, data.counts.size());
  hits_ = {data.grid.n_edges, data.column_sums(), ratio(model.column_sums()), weight};
  if (!calibration.model.has_energy()) return;
  energy_ = {data.grid.e_edges, data.row_sums(), ratio(model.row_sums()), weight};
  dependence_ = dependence_of(data);
}

Diagnosis Diagnostician::examine(Histogram& data, double significance) const {
  const std::size_t rows = data.grid.rows();
  // Takes the excess out of the bins `first`, `first + stride`, and so on.
  const auto remove = [&](Deviation excess, const std::vector<double>& seen, std::size_t stride,
                          std::size_t count) {
    if (!(excess.value > significance * excess.error) || excess.value > 0.5) return;
    const double kept = std::max(0.0, 1 - excess.value * sum_of(seen) / seen[0]);
    for (std::size_t i = 0; i < count; ++i) data.counts[i * stride] *= kept;
  };
  Diagnosis found;
  const std::vector<double> columns = data.column_sums();
  found.without_hits = hits_.lowest_bin_excess(columns);
  found.of_hits = hits_.saturation(columns);
  remove(found.without_hits, columns, 1, rows);
  if (!energy_.counts.empty()) {
    const std::vector<double> seen = data.row_sums();
    found.without_energy = energy_.lowest_bin_excess(seen);
    found.of_energy = energy_.saturation(seen);
    remove(found.without_energy, seen, rows, data.grid.columns());
    // With all hits beyond the axis, nothing is known of the energy.
    if (data.outside < data.total() / 2)
      found.own_drift.e = static_cast<float>(energy_.drift(data.row_sums(), 0.5));
    const Deviation now = dependence_of(data);
    if (dependence_.value > 2 * significance * dependence_.error) {
      found.decorrelation = {1 - now.value / dependence_.value, now.error / dependence_.value};
    }
  }
  if (data.outside < data.total() / 2)
    found.own_drift.n = static_cast<float>(hits_.drift(data.column_sums(), 0.75));
  return found;
}

Misfit Diagnostician::misfit_outside_fit(const Histogram& data, Gains drift) const {
  constexpr double columns = 32;
  constexpr double rows = 24;
  constexpr double least_events = 50;
  const Histogram& usual = calibration_->data;
  const FitSummary& fit = calibration_->fit;
  if (energy_.counts.empty() || fit.fits_all_events()) return {};
  const std::vector<double>& n = usual.grid.n_edges;
  const std::vector<double>& e = usual.grid.e_edges;
  const Grid grid{coarser_edges(n, fit.upper_anchor.value_or(n.front()),
                                fit.upper_anchor ? n.back() : fit.anchor, n.back() / columns),
                  coarser_edges(e, e.front(), e.back(), e.back() / rows)};
  const std::vector<double> seen = ModelMap::undrifted(data, drift).rebinned(grid).counts;
  const Histogram reference = usual.rebinned(grid);
  const std::vector<double>& known = reference.counts;
  const auto size = static_cast<std::ptrdiff_t>(grid.rows());
  Misfit misfit;
  for (std::ptrdiff_t first = 0; first < std::ssize(seen); first += size) {
    const std::vector<double> observed(seen.begin() + first, seen.begin() + first + size);
    std::vector<double> expected(known.begin() + first, known.begin() + first + size);
    const double scale = sum_of(observed) / sum_of(expected);
    const double weight = weight_of(reference, static_cast<std::size_t>(first), grid.rows());
    if (!(sum_of(expected) >= least_events * weight) || sum_of(observed) < least_events) continue;
    for (double& count : expected) count *= scale;
    // Both samples scatter.
    const Agreement agreement = Agreement::of(observed, expected, 1 + scale * weight);
    misfit.chi2 += agreement.chi2;
    misfit.ndf += agreement.bins - 1;
    misfit.misplaced_share += agreement.misplaced_share * sum_of(observed) / data.total();
  }
  return misfit;
}

}  // namespace centmon
