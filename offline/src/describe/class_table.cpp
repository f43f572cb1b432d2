// The classes as a table for a spreadsheet or a paper.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "centmon/core/text.hpp"
#include "centmon/offline/describe.hpp"

namespace centmon {
namespace {

/// b first, and then the simulation's columns.
std::vector<ClassMean> means_of(const CentralityClass& c, bool has_b) {
  std::vector<ClassMean> means = all_means(c);
  if (has_b) means.insert(means.begin(), {"b", c.b_mean, c.b_sigma, c.b_mean_uncertainty});
  return means;
}

std::string csv_number(double value) {
  return std::isfinite(value) ? fmt::format(",{}", value) : ",";
}

std::string csv_name(const std::string& name) {
  if (name.find_first_of(",\"\n\r") == std::string::npos) return "," + name;
  std::string quoted = ",\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

/// Letters beyond Latin-1 and Greek become '?', as plain pdflatex has no font for them.
std::string latex_letter(char32_t code, std::string_view bytes) {
  constexpr std::u32string_view greek = U"αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
  constexpr std::array names{"alpha", "beta",  "gamma", "delta",  "epsilon", "zeta",   "eta",
                             "theta", "iota",  "kappa", "lambda", "mu",      "nu",     "xi",
                             "pi",    "rho",   "sigma", "tau",    "upsilon", "phi",    "chi",
                             "psi",   "omega", "Gamma", "Delta",  "Theta",   "Lambda", "Xi",
                             "Pi",    "Sigma", "Phi",   "Psi",    "Omega"};
  if (const std::size_t at = greek.find(code); at != std::u32string_view::npos)
    return fmt::format("$\\{}$", names[at]);
  const bool lacking = std::u32string_view(U"«»ÐðÞþ").find(code) != std::u32string_view::npos;
  return code > 0xA0 && code <= 0xFF && !lacking ? std::string(bytes) : "?";
}

std::string latex_text(const std::string& given) {
  const std::string text = printable(given);
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at]);
    std::size_t length = 1;
    while (at + length < text.size() &&
           (static_cast<unsigned char>(text[at + length]) & 0xC0U) == 0x80)
      ++length;
    if (length > 1) {
      const char32_t code =
          length == 2 ? (lead & 0x1FU) << 6U | (static_cast<unsigned char>(text[at + 1]) & 0x3FU)
                      : 0;
      result += latex_letter(code, std::string_view(text).substr(at, length));
    } else if (std::string_view("%&#$").find(text[at]) != std::string_view::npos) {
      result += {'\\', text[at]};
    } else if (std::string_view("\\_{}^~<>|\"[]").find(text[at]) != std::string_view::npos) {
      // Only the typewriter font has these as letters, which a reader can copy and search.
      result += fmt::format("\\texttt{{\\char{}}}", lead);
    } else {
      result += text[at];
    }
    at += length;
  }
  return result;
}

/// To the place of the error's second digit.
std::string latex_number(double value, double error, bool with_error) {
  if (!std::isfinite(value)) return "--";
  if (!(error > 0)) return fmt::format("${:.4g}$", value);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(error))), 0, 9);
  return with_error ? fmt::format("${:.{}f} \\pm {:.{}f}$", value, decimals, error, decimals)
                    : fmt::format("${:.{}f}$", value, decimals);
}

std::string latex_headings(const std::string& name) {
  if (name == "b") return R"( & $\langle b \rangle$ (fm) & $\sigma$ (fm))";
  if (name == "n_part") return R"( & $\langle N_\mathrm{part} \rangle$ & $\sigma$)";
  if (name == "n_coll") return R"( & $\langle N_\mathrm{coll} \rangle$ & $\sigma$)";
  if (name == "t_aa") return R"( & $\langle T_\mathrm{AA} \rangle$ (mb$^{-1}$) & $\sigma$)";
  return R"( & $\langle$)" + latex_text(name) + R"($\rangle$ & $\sigma$)";
}

std::string latex_title(const Observable& observable) {
  return latex_text(observable.title) +
         (observable.unit.empty() ? "" : " (" + latex_text(observable.unit) + ")");
}

}  // namespace

std::vector<ClassMean> all_means(const CentralityClass& c) {
  std::vector<ClassMean> means = c.means;
  if (!means.empty()) return means;
  if (c.n_part) means.push_back({"n_part", *c.n_part, NAN, {NAN, NAN, NAN, NAN, NAN}});
  if (c.n_coll) means.push_back({"n_coll", *c.n_coll, NAN, {NAN, NAN, NAN, NAN, NAN}});
  return means;
}

std::string classes_csv(const Calibration& calibration) {
  const ClassScheme& scheme = calibration.classes;
  const bool posterior = scheme.rule == ClassScheme::Rule::posterior;
  const std::vector<ClassMean> first = means_of(scheme.classes.front(), calibration.model.has_b());
  std::string csv = "class,from_percent,to_percent,share,recorded_share,extrapolated";
  if (scheme.has_cuts()) csv += ",lower_cut,lower_cut_uncertainty";
  if (posterior) csv += ",centrality_cut";
  for (const ClassMean& mean : first) {
    const std::string own = mean.name == "b" ? "b_mean" : mean.name;
    csv += csv_name(own) + csv_name(mean.name + "_sigma") + csv_name(own + "_uncertainty");
  }
  for (std::size_t k = 0; const CentralityClass& c : scheme.classes) {
    csv += fmt::format("\n{},{},{},{},{},{:d}", k++, c.from_percent, c.to_percent, c.share,
                       c.recorded_share, c.extrapolated);
    if (scheme.has_cuts())
      csv += csv_number(c.lower_cut) + csv_number(c.lower_cut_uncertainty.total());
    if (posterior) csv += csv_number(c.centrality_cut);
    std::vector<ClassMean> means = means_of(c, calibration.model.has_b());
    means.resize(first.size(), {"", NAN, NAN, {NAN}});
    for (const ClassMean& mean : means)
      csv += csv_number(mean.mean) + csv_number(mean.sigma) + csv_number(mean.uncertainty.total());
  }
  return csv + "\n";
}

std::string classes_latex(const Calibration& calibration) {
  const ClassScheme& scheme = calibration.classes;
  const bool has_b = calibration.model.has_b();
  const std::vector<ClassMean> first = means_of(scheme.classes.front(), has_b);
  std::string headings = "Centrality";
  if (scheme.has_cuts()) headings += " & Lower cut";
  for (const ClassMean& mean : first) headings += latex_headings(mean.name);
  std::string rows;
  for (const CentralityClass& c : scheme.classes) {
    rows += fmt::format("{:g}--{:g}\\%{}", c.from_percent, c.to_percent,
                        c.extrapolated ? "$^\\dagger$" : "");
    if (scheme.has_cuts())
      rows += " & " + latex_number(c.lower_cut, c.lower_cut_uncertainty.total(), true);
    std::vector<ClassMean> means = means_of(c, has_b);
    means.resize(first.size(), {"", NAN, NAN});
    for (const ClassMean& mean : means) {
      const double error = mean.uncertainty.total();
      rows += " & " + latex_number(mean.mean, error, true) + " & " +
              latex_number(mean.sigma, error, false);
    }
    rows += " \\\\\n";
  }
  const bool extrapolated = std::ranges::any_of(scheme.classes, &CentralityClass::extrapolated);
  return fmt::format(
      R"(% Made by centmon from the calibration {}. Take it in with \input, or run pdflatex on it.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\centmonbegin{{}}\def\centmonend{{}}
\else
  \def\centmonbegin{{\documentclass[landscape]{{article}}\pdfpagewidth=\paperwidth\pdfpageheight=\paperheight\begin{{document}}}}\def\centmonend{{\end{{document}}}}
\fi
\centmonbegin
\begin{{table}}
\centering
\caption{{Centrality classes in {}, as shares of the {}. Uncertainties are total, and $\sigma$ is the standard deviation within a class.{}}}
\begin{{tabular}}{{l{}}}
\hline
{} \\
\hline
{}\hline
\end{{tabular}}
\end{{table}}
\centmonend
)",
      calibration.id,
      latex_title(calibration.hits) +
          (calibration.model.has_energy() ? " and " + latex_title(calibration.energy) : ""),
      scheme.shares == ClassScheme::Shares::recorded ? "recorded events"
                                                     : "inelastic cross-section",
      extrapolated ? " $\\dagger$: extrapolated beyond the fitted range." : "",
      std::string(2 * first.size() + (scheme.has_cuts() ? 1 : 0), 'r'), headings, rows);
}

}  // namespace centmon
