#include <fmt/core.h>

#include "centmon/offline/describe.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/flags.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string path;
  std::string hits;
  std::string energy;
  std::string format;
  std::string name_space;
  bool json = false;
};

void read_range(const std::string& text, const std::string& option, Interval& range) {
  if (text.empty()) return;
  const std::vector<double> ends = number_list(text, option);
  if (ends.size() > 2) throw InputError(option + " " + text + ": give LOW or LOW,HIGH");
  range.low = ends.front();
  if (ends.size() == 2) range.high = ends.back();
}

std::string formatted(const Calibration& calibration, const Arguments& arguments) {
  if (arguments.json || !arguments.hits.empty() || !arguments.energy.empty())
    throw InputError("--format excludes --json, --hits and --energy");
  if (arguments.format == "csv") return classes_csv(calibration);
  if (arguments.format == "latex") return classes_latex(calibration);
  return arguments.name_space.empty() ? calibration_header(calibration)
                                      : calibration_header(calibration, arguments.name_space);
}

int run(const Arguments& arguments) {
  if (!arguments.name_space.empty() && arguments.format != "header")
    throw InputError("--namespace is for --format header");
  const Calibration calibration = with_flags(load_calibration(arguments.path));
  if (!arguments.format.empty()) {
    fmt::print("{}", formatted(calibration, arguments));
    return 0;
  }
  if (arguments.hits.empty() && arguments.energy.empty()) {
    fmt::print("{}", arguments.json ? calibration_json(calibration) + "\n"
                                    : calibration_text(calibration));
    return 0;
  }
  Rectangle rectangle;
  read_range(arguments.hits, "--hits", rectangle.n_hits);
  read_range(arguments.energy, "--energy", rectangle.e_sp);
  const RectanglePosterior posterior = rectangle_posterior(calibration, rectangle);
  fmt::print("{}", arguments.json ? rectangle_json(posterior) + "\n" : rectangle_text(posterior));
  return 0;
}

}  // namespace

Command inspect_command() {
  auto a = std::make_shared<Arguments>();
  return {"inspect",
          "Print a calibration, or P(b) for a range of hits and energy",
          {{"calibration", "CAL.pb", &a->path, "The calibration", true},
           {"--hits", "LOW[,HIGH]", &a->hits, "Print P(b) for this range of hits, ends included"},
           {"--energy", "LOW[,HIGH]", &a->energy, "The same for the energy; both make a rectangle"},
           {"--format",
            "",
            &a->format,
            "Print the table of classes, or a C++ header that classifies",
            false,
            {"csv", "latex", "header"}},
           {"--namespace", "NAME", &a->name_space, "That of the header (centmon_calibration)"},
           json_option(&a->json)},
          [a] { return run(*a); }};
}

}  // namespace centmon::cli
