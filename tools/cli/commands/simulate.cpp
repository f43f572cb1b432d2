#include <fmt/core.h>

#include "centmon/core/error.hpp"
#include "centmon/offline/simulate.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output_file.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string output;
  SimulateOptions options{.progress = note};
  bool json = false;
};

int run(const Arguments& arguments) {
  const bool piped = arguments.output == "-";
  if (piped && arguments.json) throw InputError("--json and -o - would both use standard output");
  if (!piped) check_output(arguments.output, {});
  const SimulateSummary summary = simulate_to_file(arguments.options, arguments.output);
  const Estimate& sigma = summary.cross_section_barn;
  const double epsilon =
      static_cast<double>(summary.triggered) / static_cast<double>(summary.events);
  const std::string line =
      arguments.json
          ? fmt::format(
                R"({{"events":{},"triggered":{},"epsilon":{},"cross_section":{{"value":{},"error":{}}}}})",
                summary.events, summary.triggered, epsilon, sigma.value, sigma.error)
          : fmt::format(
                "{}+{}: {} events, {:.1f}% triggered; inelastic cross-section {:.3f} +- {:.3f} b",
                arguments.options.projectile, arguments.options.target, summary.events,
                100 * epsilon, sigma.value, sigma.error);
  fmt::print(piped ? stderr : stdout, "{}\n", line);
  return 0;
}

}  // namespace

Command simulate_command() {
  auto a = std::make_shared<Arguments>();
  SimulateOptions& o = a->options;
  return {
      "simulate",
      "Generate Monte Carlo Glauber events with a simple detector",
      {{"-o,--output", "EVENTS", &a->output,
        "The table to write; .gz is gzipped, - is standard output", true},
       {"-n,--events", "N", &o.events, "Inelastic collisions (100000)"},
       {"--seed", "N", &o.seed, "Equal seeds give equal events (1)"},
       {"--projectile", "NUCLEUS", &o.projectile, "Such as Au, Pb or Xe-129 (Xe)"},
       {"--target", "FORMULA", &o.target, "A nucleus or a compound (CsI)"},
       {"--sigma-nn", "MB", &o.sigma_nn_mb, "Inelastic nucleon-nucleon cross-section (28)"},
       {"--f", "SHARE", &o.f, "Ancestors are f N_part + (1 - f) N_coll (0.9)"},
       {"--mu", "TRACKS", &o.mu, "Mean tracks per ancestor (0.45)"},
       {"--k", "SHAPE", &o.k, "Their negative binomial's k (2)"},
       {"--beam-energy", "GEV", &o.beam_energy_gev, "Kinetic energy per nucleon (3.8)"},
       {"--hole", "CM", &o.hole_cm, "Side of the calorimeter's beam hole (15)"},
       {"--resolution", "SHARE", &o.resolution, "The calorimeter's resolution at 1 GeV (0.55)"},
       {"--breakup", "CHANCE", &a->options.breakup,
        "That a beam nucleus breaks up behind the hodoscope, into the calorimeter (0)"},
       {"--barrel-threshold", "N", &o.barrel_threshold, "Barrel hits that the trigger needs (4)"},
       {"--threads", "N", &o.threads, "The events do not depend on it (all cores)"},
       json_option(&a->json)},
      [a] { return run(*a); }};
}

}  // namespace centmon::cli
