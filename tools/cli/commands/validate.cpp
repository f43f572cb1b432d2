#include <fmt/core.h>

#include <algorithm>

#include "centmon/offline/validate.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::vector<std::string> calibrations;
  std::string truth;
  int threads = 0;
  TableArguments table;
  bool json = false;
};

int run(const Arguments& arguments) {
  std::vector<Calibration> calibrations(arguments.calibrations.size());
  std::ranges::transform(arguments.calibrations, calibrations.begin(), load_calibration);
  const bool with_energy =
      std::ranges::any_of(calibrations, [](const Calibration& c) { return c.model.has_energy(); });
  note("reading " + arguments.truth);
  const Truth truth = read_truth(arguments.truth, with_energy, arguments.table.parsed());
  std::vector<Validation> validations;
  for (std::size_t i = 0; i < calibrations.size(); ++i) {
    note("validating " + arguments.calibrations[i]);
    validations.push_back(validate(calibrations[i], truth, arguments.threads));
    validations.back().name = arguments.calibrations[i];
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
                  {"--threads", "N", &a->threads, "The results do not depend on it (all cores)"},
                  json_option(&a->json)},
                 [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
