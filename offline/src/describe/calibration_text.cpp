#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "centmon/core/text.hpp"
#include "centmon/offline/describe.hpp"
#include "describe/numbers.hpp"

namespace centmon {
namespace {

/// With as many decimals as show two digits of the error.
std::string parameter_text(const FitParameter& p) {
  if (!(p.error > 0))
    return fmt::format("  {:<10}{:10.4g} (fixed, or at its limit)\n", printable(p.name), p.value);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(p.error))), 0, 9);
  std::string text = fmt::format("  {:<10}{:10.{}f} +- {:<9.{}f}", printable(p.name), p.value,
                                 decimals, p.error, decimals);
  const Uncertainty& u = p.uncertainty;
  for (const double part : {u.data, u.simulation, u.anchor, u.generator, u.model, u.total()}) {
    text += column(part > 0 ? part : NAN, 11, decimals);
  }
  return text + "\n";
}

std::string fit_text(const Calibration& calibration) {
  const FitSummary& fit = calibration.fit;
  std::string text = "Method " + printable(fit.method);
  if (calibration.model.has_energy() || calibration.model.kernel.type >= Kernel::Type::normal) {
    text += fmt::format(", kernel {}", to_string(calibration.model.kernel.type));
  }
  text += fmt::format("\nFit of {:.0f} of {:.0f} recorded events, ", fit.events_fitted,
                      fit.events_recorded);
  if (fit.upper_anchor) {
    text += fmt::format("up to the anchor at {:g}, as n_hits rises with b\n", *fit.upper_anchor);
  } else {
    text += fmt::format("from the anchor at {:g} hits", fit.anchor);
    text += fit.fit_max ? fmt::format(" to {:g}\n", *fit.fit_max) : "\n";
  }
  if (fit.turn_on)
    text += fmt::format(
        "Beyond the anchor the hits alone are fitted, to {:g}, with the masks' turn-on\n",
        fit.turn_on_limit);
  if (const std::optional<Bend>& bend = calibration.model.bend) {
    text += fmt::format(
        "The data bent the simulation by {:g}, on a scale from 0.01 (it matches) to 1 (it is far "
        "off)\n",
        bend->prior_scale);
  }
  text += fmt::format("{:>22}    {:<9}{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}\n", "Value", "Stat.",
                      "Data", "Simulation", "Anchor", "Generator", "Model", "Total");
  for (const FitParameter& p : fit.parameters) text += parameter_text(p);
  return text + fmt::format("  chi2/ndf  {:10.2f} ({:.1f} / {}); {:.1f}% of the events misplaced\n",
                            fit.chi2 / std::max(fit.ndf, 1), fit.chi2, fit.ndf,
                            100 * fit.misplaced_share);
}

std::string classes_text(const ClassScheme& scheme) {
  const bool posterior = scheme.rule == ClassScheme::Rule::posterior;
  const bool recorded = scheme.shares == ClassScheme::Shares::recorded;
  const bool n_part = scheme.classes.front().n_part.has_value();
  const bool n_coll = scheme.classes.front().n_coll.has_value();
  const char* border = posterior ? "Centrality below" : "Centroid: hits, energy";
  std::string text = fmt::format(
      "Classes, as shares of the {}\nClass  Centrality  Share   <b>, fm  +- total  sigma_b{}{}  "
      "{}\n",
      recorded ? "recorded events" : "inelastic cross-section", n_part ? "   N_part" : "",
      n_coll ? "   N_coll" : "", scheme.has_cuts() ? "Least hits" : border);
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    const CentralityClass& c = scheme.classes[k];
    text += fmt::format("{:5}  {:>10}  {:4.1f}%", k, percent_range(c.from_percent, c.to_percent),
                        100 * (recorded ? c.recorded_share : c.share));
    text += column(c.b_mean, 10, 2) +
            column(std::isnan(c.b_mean) ? NAN : c.b_mean_uncertainty.total(), 10, 3) +
            column(c.b_sigma, 9, 2);
    if (n_part) text += column(c.n_part.value_or(NAN), 9, 1);
    if (n_coll) text += column(c.n_coll.value_or(NAN), 9, 1);
    if (scheme.has_cuts()) {
      text += fmt::format("{:12g}", c.lower_cut);
      if (const double error = c.lower_cut_uncertainty.total(); error > 0)
        text += fmt::format(" +- {:<7.3g}", error);
    } else {
      text += posterior ? fmt::format("{:17.2f}%", c.centrality_cut)
                        : fmt::format("{:16.4g}  {:6.4g}", c.centroid_n, c.centroid_e);
    }
    text += extrapolated_mark(c.extrapolated);
  }
  return text;
}

/// Each of the simulation's columns with its uncertainty and its width.
std::string means_text(const ClassScheme& scheme) {
  const std::vector<ClassMean>& first = scheme.classes.front().means;
  if (first.empty()) return "";
  const bool has_t_aa = std::ranges::count(first, "t_aa", &ClassMean::name) > 0;
  std::string text =
      fmt::format("\nMeans by class{}\nCentrality", has_t_aa ? " (t_aa in 1/mb)" : "");
  for (const ClassMean& mean : first)
    text += fmt::format(" {:>11} {:>9} {:>8}", printable(mean.name), "+- total", "sigma");
  text += "\n";
  for (const CentralityClass& c : scheme.classes) {
    text += fmt::format("{:>10}", percent_range(c.from_percent, c.to_percent));
    for (const ClassMean& mean : c.means)
      text +=
          fmt::format(" {:11.4g} {:9.2g} {:8.3g}", mean.mean, mean.uncertainty.total(), mean.sigma);
    text += extrapolated_mark(c.extrapolated);
  }
  return text;
}

std::string corrections_text(const Corrections& corrections) {
  constexpr std::size_t most_runs = 60;
  std::string text;
  if (!corrections.where.empty()) {
    text += fmt::format("Selected: {}, which keeps {:.1f}% of the events\n",
                        printable(corrections.where), 100 * corrections.selected_share);
  }
  if (!corrections.define_n_hits.empty())
    text += "n_hits = " + printable(corrections.define_n_hits) + "\n";
  if (!corrections.define_e_sp.empty())
    text += "e_sp = " + printable(corrections.define_e_sp) + "\n";
  for (const GainCurve& curve : corrections.curves) {
    const auto [least_n, most_n] = std::ranges::minmax(curve.gain_n);
    const auto [least_e, most_e] = std::ranges::minmax(curve.gain_e);
    text += fmt::format(
        "Corrected for {} from {:.4g} to {:.4g}: gain_n {:.3f} to {:.3f}, gain_e {:.3f} to "
        "{:.3f}\n",
        printable(curve.column), curve.low, curve.high, least_n, most_n, least_e, most_e);
  }
  if (!corrections.runs.empty())
    text += "       Run      Events   gain_n      +-   gain_e      +-  epsilon      +-\n";
  for (const RunConstants& run :
       std::span(corrections.runs).first(std::min(most_runs, corrections.runs.size()))) {
    text += fmt::format("{:10}{:12.0f}", run.run, run.events);
    for (const Estimate& e : {run.gain_n, run.gain_e, run.epsilon})
      text += column(e.value, 9, 3) + column(e.error, 8, 3);
    text += run.borrowed ? "  from its neighbours\n" : "\n";
  }
  if (corrections.runs.size() > most_runs)
    text += fmt::format("and {} more, which the JSON has\n", corrections.runs.size() - most_runs);
  return text.empty() ? text : "\n" + text;
}

}  // namespace

std::string calibration_text(const Calibration& calibration) {
  std::string text = fmt::format("Calibration {}, made by centmon {}\n", calibration.id,
                                 printable(calibration.provenance.program_version));
  for (const Provenance::Input& input : calibration.provenance.inputs) {
    text += fmt::format("  {:<5}{}", printable(input.role), printable(input.name));
    if (input.rows > 0) text += fmt::format(", {} rows", input.rows);
    text += input.sha256.empty() ? "\n" : fmt::format(", sha256 {:.12}\n", printable(input.sha256));
  }
  text += corrections_text(calibration.corrections) + "\n" + fit_text(calibration) + "\n" +
          classes_text(calibration.classes) + means_text(calibration.classes);
  for (const std::string& warning : calibration.warnings) text += "\nWarning: " + warning + "\n";
  return text;
}

std::string rectangle_text(const RectanglePosterior& posterior) {
  const PosteriorSummary& s = posterior.summary;
  std::string text =
      fmt::format("{:.4g}% of the inelastic collisions, at a mean centrality of {:.2f}%\n",
                  100 * s.probability, s.centrality);
  if (std::isnan(s.b_mean)) return text;
  text += fmt::format(
      "<b> = {:.3f} fm, sigma_b = {:.3f} fm, central 68% from {:.3f} to {:.3f} fm\n\n        b, fm "
      "   P(b)\n",
      s.b_mean, s.b_sigma, s.b_low, s.b_high);
  constexpr double bin_fm = 0.5;
  const Histogram bins = Histogram{{posterior.b_edges}, posterior.b_probability}.rebinned(
      {regular_edges(0, bin_fm, static_cast<std::size_t>(posterior.b_edges.back() / bin_fm) + 1)});
  for (std::size_t i = 0; i < bins.counts.size(); ++i) {
    if (bins.counts[i] < 5e-5) continue;
    const Interval b = bins.grid.column(i);
    text +=
        fmt::format("{:5.1f} to {:4.1f}  {:.4f}  {}\n", b.low, b.high, bins.counts[i],
                    std::string(static_cast<std::size_t>(std::lround(60 * bins.counts[i])), '#'));
  }
  return text;
}

}  // namespace centmon
