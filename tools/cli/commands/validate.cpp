#include <fmt/core.h>

#include <algorithm>

#include "centmon/core/corrector.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/offline/report.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/flags.hpp"
#include "cli/output_file.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::vector<std::string> calibrations;
  std::string truth;
  std::string report;
  int threads = 0;
  TableArguments table;
  bool json = false;
};

int run(const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.calibrations;
  inputs.push_back(file_of_table(arguments.truth));
  if (!arguments.report.empty()) check_output(arguments.report, inputs);
  std::vector<Calibration> calibrations(arguments.calibrations.size());
  std::ranges::transform(arguments.calibrations, calibrations.begin(), [](const std::string& path) {
    return with_flags(load_calibration(path));
  });
  const bool with_energy =
      std::ranges::any_of(calibrations, [](const Calibration& c) { return c.model.has_energy(); });
  note("reading " + arguments.truth);
  std::vector<Corrections> corrections(calibrations.size());
  std::ranges::transform(calibrations, corrections.begin(), &Calibration::corrections);
  TableArguments reading = arguments.table;
  for (const Corrections& each : corrections) {
    const Corrector corrector(each, true);
    std::ranges::copy(corrector.columns(), std::back_inserter(reading.further_columns));
  }
  const std::vector<Truth> truths =
      read_truths(arguments.truth, with_energy, reading.parsed(), corrections);
  std::vector<Validation> validations;
  for (std::size_t i = 0; i < calibrations.size(); ++i) {
    note("validating " + arguments.calibrations[i]);
    validations.push_back(validate(calibrations[i], truths[i], arguments.threads));
    validations.back().name = arguments.calibrations[i];
  }
  if (!arguments.report.empty()) {
    write_file_atomically(arguments.report,
                          report_html(calibrations, validations, arguments.truth));
    note("wrote " + arguments.report);
  }
  const bool several = validations.size() > 1;
  if (arguments.json) {
    fmt::print("{}\n", several ? comparison_json(validations) : validation_json(validations[0]));
  } else {
    fmt::print("{}", several ? comparison_text(validations) : validation_text(validations[0]));
  }
  return 0;
}

}  // namespace

Command validate_command() {
  auto a = std::make_shared<Arguments>();
  return Command{"validate",
                 "Compare calibrations with events whose b is known",
                 {{"-c,--calibration", "CAL.pb", &a->calibrations,
                   "The calibration; repeat it to compare several", true},
                  {"--truth", "EVENTS", &a->truth, "Minimum-bias events with b", true},
                  report_option(&a->report),
                  {"--threads", "N", &a->threads, "The results do not depend on it (all cores)"},
                  json_option(&a->json)},
                 [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
