#include "sample/histogram_contents.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sample/rows.hpp"

namespace centmon {
namespace {

using Bin = BinTable::Bin;

/// Contents that are no whole numbers, and add up to less than this, were normalised: to 1, to
/// 100%, or to a part of the range.
constexpr double most_when_normalised = 150;

double size_of(const BinTable& table, const Bin& bin) {
  return bin.x.width() * (table.axes == 2 ? bin.y.width() : 1);
}

template <typename Term>
double sum_of(const BinTable& table, Term term) {
  return std::accumulate(table.bins.begin(), table.bins.end(), 0.0,
                         [&](double sum, const Bin& bin) { return sum + std::invoke(term, bin); });
}

bool is_whole(const BinTable& table) {
  return std::ranges::all_of(table.bins,
                             [](const Bin& b) { return b.count == std::floor(b.count); });
}

bool is_uneven(const BinTable& table) {
  const auto size = [&](const Bin& bin) { return size_of(table, bin); };
  const auto [least, most] = std::ranges::minmax(table.bins, {}, size);
  return size(most) > 1.05 * size(least);
}

template <typename Factor>
void scale(BinTable& table, Factor factor) {
  for (Bin& bin : table.bins) {
    const double by = factor(bin);
    bin.count *= by;
    bin.variance = table.has_errors ? bin.variance * by * by : bin.count;
  }
}

/// Counts jump where the bins' size does, and a density does not. Each change of size is compared
/// with the trend of the bins before it.
bool runs_on_like_a_density(const BinTable& table) {
  double as_counts = 0;
  double as_density = 0;
  for (std::size_t i = 2; i < table.bins.size(); ++i) {
    const auto bend = [&](auto value) {
      return std::log(value(table.bins[i]) * value(table.bins[i - 2]) /
                      std::pow(value(table.bins[i - 1]), 2));
    };
    const double of_sizes = bend([&](const Bin& bin) { return size_of(table, bin); });
    if (std::abs(of_sizes) < 0.1) continue;
    const double of_contents = bend([](const Bin& bin) { return bin.count; });
    as_density += std::abs(of_contents);
    as_counts += std::abs(of_contents - of_sizes);
  }
  return as_density < as_counts / 2;
}

enum class Contents : std::uint8_t { per_bin, density, like_a_density, unknown };

Contents contents_of(const BinTable& table) {
  if (table.density) return Contents::density;
  if (!is_uneven(table) || (is_whole(table) && !table.has_errors)) return Contents::per_bin;
  const auto is_one = [](double sum) { return std::abs(sum - 1) < 0.005; };
  if (is_one(sum_of(table, &Bin::count))) return Contents::per_bin;
  if (is_one(sum_of(table, [&](const Bin& bin) { return bin.count * size_of(table, bin); })))
    return Contents::density;
  return runs_on_like_a_density(table) ? Contents::like_a_density : Contents::unknown;
}

void integrate(BinTable& table, const Progress& progress) {
  report(progress,
         table.name + ": the contents are a density, so each is multiplied by its bin's size");
  scale(table, [&](const Bin& bin) { return size_of(table, bin); });
}

/// (Σw)² / Σw²
double effective_events(const BinTable& table) {
  return std::pow(sum_of(table, &Bin::count), 2) / sum_of(table, &Bin::variance);
}

void scale_to(BinTable& table, double events, std::vector<std::string>& warnings) {
  const double factor = events / sum_of(table, &Bin::count);
  scale(table, [&](const Bin&) { return factor; });
  if (!table.has_errors) return;
  // Weights can only make errors larger than those of the events' number.
  const double effective = effective_events(table);
  if (effective > 0.98 * events) {
    for (Bin& bin : table.bins) bin.variance *= effective / events;
  } else if (effective < events / 2) {
    warnings.push_back(fmt::format(
        "The errors of {} are those of {:.0f} events, not of {:.0f}; the fit uses the errors.",
        short_name(table.name), effective, events));
  }
}

/// A histogram that was filled with one weight, and saved without its errors.
void warn_of_a_common_factor(const BinTable& table, std::vector<std::string>& warnings) {
  constexpr std::size_t least_bins = 25;
  if (table.has_errors || table.bins.size() < least_bins || !is_whole(table)) return;
  std::uint64_t factor = 0;
  for (const Bin& bin : table.bins)
    factor = std::gcd(factor, static_cast<std::uint64_t>(std::min(bin.count, 1e18)));
  if (factor < 2) return;
  warnings.push_back(fmt::format(
      "All counts of {} are multiples of {}, and it has no errors. If that is a weight, the "
      "uncertainties are too small: give `events = {:.0f}`.",
      short_name(table.name), factor, sum_of(table, &Bin::count) / static_cast<double>(factor)));
}

}  // namespace

void make_counts(BinTable& table, const DataOptions& options, const Progress& progress,
                 std::vector<std::string>& warnings) {
  const Contents shown = contents_of(table);
  if (!options.density && shown == Contents::like_a_density) {
    throw InputError(
        table.name +
        ": its bins are uneven, and its contents do not jump where their size does, so "
        "they look like a density. Give `contents = density`, or `contents = counts`");
  }
  const bool density = options.density.value_or(shown == Contents::density);
  if (density) integrate(table, progress);
  if (options.events) {
    if (!options.density && shown == Contents::unknown) {
      warnings.push_back(fmt::format(
          "The uneven bins of {} were taken to hold shares of the events. If they hold a density, "
          "give `contents = density`.",
          short_name(table.name)));
    }
    scale_to(table, *options.events, warnings);
    return;
  }
  const double sum = sum_of(table, &Bin::count);
  if (sum < most_when_normalised && !is_whole(table)) {
    throw InputError(fmt::format(
        "{}: the histogram adds up to {:.4g}, so it looks normalised. Say how many events it "
        "stands "
        "for: {}",
        table.name, sum,
        table.has_errors
            ? fmt::format("its errors are those of `events = {:.0f}`", effective_events(table))
            : "`events = N`"));
  }
  warn_of_a_common_factor(table, warnings);
}

void make_shares(BinTable& table, const Progress& progress, std::vector<std::string>& warnings) {
  const Contents shown = contents_of(table);
  if (shown == Contents::density) integrate(table, progress);
  if (shown != Contents::like_a_density) return;
  warnings.push_back(fmt::format(
      "The uneven bins of {} were taken to hold counts, but they look like a density. If they are "
      "one, multiply each by its size.",
      short_name(table.name)));
}

}  // namespace centmon
