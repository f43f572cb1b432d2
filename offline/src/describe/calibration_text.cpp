#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/text.hpp"
#include "centmon/offline/describe.hpp"

namespace centmon {
namespace {

/// With as many decimals as show two digits of the error.
std::string with_error(double value, double error) {
  if (!(error > 0)) return fmt::format("{:10.4g} (fixed)", value);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(error))), 0, 9);
  return fmt::format("{:10.{}f} +- {:.{}f}", value, decimals, error, decimals);
}

std::string fit_text(const FitSummary& fit) {
  std::string text =
      fmt::format("Fit of {:.0f} of {:.0f} recorded events, from the anchor at {:g} hits",
                  fit.events_fitted, fit.events_recorded, fit.anchor);
  text += fit.fit_max ? fmt::format(" to {:g}\n", *fit.fit_max) : "\n";
  for (const FitParameter& p : fit.parameters) {
    text += fmt::format("  {:<10}{}\n", printable(p.name), with_error(p.value, p.error));
  }
  return text + fmt::format("  chi2/ndf  {:10.2f} ({:.1f} / {}); {:.1f}% of the events misplaced\n",
                            fit.chi2 / std::max(fit.ndf, 1), fit.chi2, fit.ndf,
                            100 * fit.misplaced_share);
}

std::string classes_text(const ClassScheme& scheme) {
  const bool cuts = scheme.rule == ClassScheme::Rule::cuts;
  std::string text = fmt::format("Class  Centrality  Share   <b>, fm  sigma_b  {}\n",
                                 cuts ? "Least hits" : "Centroid: hits, energy");
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    const CentralityClass& c = scheme.classes[k];
    text += fmt::format("{:5}  {:>10}  {:4.1f}%  {:8.2f} {:8.2f}  ", k,
                        fmt::format("{:g}-{:g}%", c.from_percent, c.to_percent), 100 * c.share,
                        c.b_mean, c.b_sigma);
    text += cuts ? fmt::format("{:10g}\n", c.lower_cut)
                 : fmt::format("{:14.4g}  {:6.4g}\n", c.centroid_n, c.centroid_e);
  }
  return text;
}

}  // namespace

std::string calibration_text(const Calibration& calibration) {
  std::string text = fmt::format("Calibration {}, made by centmon {}\n", calibration.id,
                                 printable(calibration.provenance.program_version));
  for (const Provenance::Input& input : calibration.provenance.inputs) {
    text += fmt::format("  {:<5}{}, {} rows, sha256 {:.12}\n", printable(input.role),
                        printable(input.name), input.rows, printable(input.sha256));
  }
  text += "\n" + fit_text(calibration.fit) + "\n" + classes_text(calibration.classes);
  for (const std::string& warning : calibration.warnings) text += "\nWarning: " + warning + "\n";
  return text;
}

}  // namespace centmon
