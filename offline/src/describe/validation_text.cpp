#include <algorithm>
#include <functional>

#include "centmon/core/text.hpp"
#include "centmon/offline/validate.hpp"
#include "describe/numbers.hpp"

namespace centmon {
namespace {

double deviation_percent(double value, double truth) { return 100 * (value / truth - 1); }

/// The headline figures: a row each, and a column for each calibration.
std::string figures_text(const std::vector<Validation>& validations) {
  std::string text;
  const auto row = [&](const char* label, int decimals,
                       const std::function<double(const Validation&)>& figure) {
    text += fmt::format("{:<36}", label);
    for (const Validation& v : validations) text += column(figure(v), 10, decimals);
    text += "\n";
  };
  row("Epsilon", 3, [](const Validation& v) { return v.fit.parameter("epsilon").value; });
  row("  its total uncertainty", 3,
      [](const Validation& v) { return v.fit.parameter("epsilon").uncertainty.total(); });
  row("  in the truth", 3, &Validation::true_epsilon);
  row("Fit's chi2/ndf", 2, [](const Validation& v) { return v.fit.chi2 / v.fit.ndf; });
  row("Events judged", 0, &Validation::events);
  row("Classified, %", 2, [](const Validation& v) { return 100 * v.classified_share; });
  row("In their true class, %", 1, [](const Validation& v) { return 100 * v.true_class_share; });
  row("Resolution (RMS of b_mean - b), fm", 3, &Validation::b_rms);
  row("Bias (mean of b_mean - b), fm", 3, &Validation::b_bias);
  row("Resolution in centrality, %", 2, &Validation::centrality_rms);
  row("Coverage of the 68% interval, %", 1, [](const Validation& v) { return 100 * v.coverage; });
  row("  for triggered events", 1, [](const Validation& v) { return 100 * v.triggered_coverage; });
  row("Worst class <b>, % off", 2,
      [](const Validation& v) { return 100 * v.largest_class_deviation; });
  return text;
}

std::string classes_text(const Validation& v) {
  std::string text =
      "Classes (b in fm; ideal: the class cut on b itself)\n"
      "Centrality  Share, %     <b>    true      +-  off, %   ideal  sigma_b    true   N_part    "
      "true\n";
  for (const Validation::Class& c : v.classes) {
    text += fmt::format("{:>10}", percent_range(c.from_percent, c.to_percent)) +
            column(100 * c.share, 10, 1) + column(c.b_mean, 8, 2) +
            column(c.true_b_mean.value, 8, 2) + column(c.true_b_mean.error, 8, 2) +
            column(deviation_percent(c.b_mean, c.true_b_mean.value), 8, 1) +
            column(c.ideal_b_mean, 8, 2) + column(c.b_sigma, 9, 2) + column(c.true_b_sigma, 8, 2) +
            column(c.n_part, 9, 1) + column(c.true_n_part, 8, 1) +
            extrapolated_mark(c.extrapolated);
  }
  text += "\nConfusion matrix (% of each true class, by assigned class)\n      True";
  for (std::size_t k = 0; k < v.classes.size(); ++k) text += fmt::format("{:6}", k);
  for (std::size_t k = 0; k < v.classes.size(); ++k) {
    text +=
        fmt::format("\n{:>10}", percent_range(v.classes[k].from_percent, v.classes[k].to_percent));
    for (const double share : v.confusion[k]) text += column(100 * share, 6, 1);
  }
  return text + "\n";
}

std::string centrality_bins_text(const Validation& v) {
  std::string text =
      "Bins of true c_b (chi2/ndf of each kernel; correlation before and after rotation)\n       "
      "c_b";
  for (const Validation::KernelFit& k : v.slices.front().kernels)
    text += fmt::format("{:>15}", to_string(k.kernel));
  text += v.has_energy ? "  RMS, fm  phi, rad  before   after      +-\n" : "  RMS, fm\n";
  for (const Validation::CentralityBin& s : v.slices) {
    text += fmt::format("{:>10}", percent_range(s.from_percent, s.to_percent));
    for (const Validation::KernelFit& k : s.kernels) text += column(k.chi2 / k.ndf, 15, 2);
    text += column(s.b_rms, 9, 2);
    if (v.has_energy) {
      text += column(s.phi, 10, 4) + column(s.correlation.value, 8, 3) +
              column(s.rotated_correlation.value, 8, 3) + column(s.rotated_correlation.error, 8, 3);
    }
    text += "\n";
  }
  return text;
}

/// Of the bins from `first` up to `last`.
std::string projection_text(const char* label, const Validation::Comparison& bins,
                            std::ptrdiff_t first = 0, std::ptrdiff_t last = PTRDIFF_MAX) {
  const auto part = [&](std::vector<double> values) {
    values.resize(bins.observed.size(), 1);
    return std::vector(values.begin() + first, values.begin() + std::min(last, std::ssize(values)));
  };
  const std::vector<double> observed = part(bins.observed);
  const std::vector<double> expected = part(bins.expected);
  double data = 0;
  double model = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    data += observed[i];
    model += expected[i];
  }
  if (data + model == 0) return {};
  const Agreement agreement =
      Agreement::of_weighted(observed, expected, part(bins.variances_per_count));
  return fmt::format("{:<26}", label) + column(data, 12, 0) + column(model, 12, 0) +
         column(agreement.chi2 / agreement.bins, 12, 2) +
         column(100 * agreement.misplaced_share, 14, 1) + "\n";
}

std::string projections_text(const Validation& v) {
  const std::vector<double>& edges = v.hits.grid.n_edges;
  const double anchor = v.fit.upper_anchor.value_or(v.fit.anchor);
  const auto cut =
      std::lower_bound(edges.begin(), edges.end() - 1, anchor - v.hits.grid.column(0).width() / 2) -
      edges.begin();
  return "The calibration's data against its model, which has no trigger\n"
         "Projection                        Data       Model   chi2/bins  Misplaced, %\n" +
         projection_text("Hits above the anchor", v.hits, cut) +
         projection_text("Hits below the anchor", v.hits, 0, cut) +
         projection_text("Energy above the anchor", v.energy_above_anchor) +
         projection_text("Energy below the anchor", v.energy_below_anchor);
}

std::string title_of(const Validation& v) {
  return fmt::format("{} ({})\n", printable(v.name.empty() ? v.calibration_id : v.name),
                     printable(v.description));
}

}  // namespace

std::string validation_text(const Validation& validation) {
  std::string text = title_of(validation) + "\n" + figures_text({validation}) + "\n" +
                     classes_text(validation) + "\n" + centrality_bins_text(validation) + "\n" +
                     projections_text(validation);
  for (const std::string& warning : validation.warnings) text += "\nWarning: " + warning + "\n";
  return text;
}

std::string comparison_text(const std::vector<Validation>& validations) {
  std::string legend;
  std::string header = fmt::format("{:<36}", "Calibration");
  std::vector<std::string> ranges;
  for (std::size_t i = 0; i < validations.size(); ++i) {
    legend += fmt::format("{}: {}", i + 1, title_of(validations[i]));
    header += fmt::format("{:10}", i + 1);
    for (const Validation::Class& c : validations[i].classes) {
      const std::string range = percent_range(c.from_percent, c.to_percent);
      if (std::ranges::count(ranges, range) == 0) ranges.push_back(range);
    }
  }
  std::string text = legend + "\n" + header + "\n" + figures_text(validations);
  const auto per_class = [&](const char* title,
                             const std::function<double(const Validation&, std::size_t)>& figure) {
    text += title;
    for (const std::string& range : ranges) {
      text += fmt::format("\n  {:<34}", range);
      for (const Validation& v : validations) {
        const auto found = std::ranges::find(v.classes, range, [](const Validation::Class& c) {
          return percent_range(c.from_percent, c.to_percent);
        });
        text += column(found == v.classes.end()
                           ? NAN
                           : figure(v, static_cast<std::size_t>(found - v.classes.begin())),
                       10, 1);
      }
    }
    text += "\n";
  };
  per_class("Class <b>, % off", [](const Validation& v, std::size_t k) {
    return deviation_percent(v.classes[k].b_mean, v.classes[k].true_b_mean.value);
  });
  const auto has_extrapolated = [](const Validation& v) {
    return std::ranges::any_of(v.classes, &Validation::Class::extrapolated);
  };
  for (std::size_t i = 0; i < validations.size(); ++i) {
    if (!has_extrapolated(validations[i])) continue;
    text += fmt::format("  extrapolated in {}:", i + 1);
    for (const Validation::Class& c : validations[i].classes) {
      if (c.extrapolated) text += " " + percent_range(c.from_percent, c.to_percent);
    }
    text += "\n";
  }
  per_class("In their true class, %",
            [](const Validation& v, std::size_t k) { return 100 * v.confusion[k][k]; });
  for (std::size_t i = 0; i < validations.size(); ++i) {
    for (const std::string& warning : validations[i].warnings)
      text += fmt::format("\nWarning for {}: {}\n", i + 1, warning);
  }
  return text;
}

}  // namespace centmon
