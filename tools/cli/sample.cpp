#include "cli/sample.hpp"

#include <filesystem>

#include "centmon/offline/calibrate.hpp"

namespace centmon::cli {

std::string sample_file(const std::string& name) {
  const std::filesystem::path prefix =
      std::filesystem::canonical("/proc/self/exe").parent_path().parent_path();
  return prefix / "share" / "centmon" / "sample" / name;
}

Calibration calibrate_sample(const Progress& progress, int classes, Kernel::Type kernel) {
  RecordedData data = read_data(sample_file("jam_data.csv.gz"), {}, {});
  data.energy.unit = "GeV";
  std::vector<Simulation> simulations;
  simulations.push_back(read_simulation(sample_file("jam_sim.csv.gz"), true, {}));
  return calibrate(simulations, data,
                   {.anchor = 70,

                    .edges = regular_edges(0, 100.0 / classes, static_cast<std::size_t>(classes)),
                    .progress = progress,
                    .kernel = kernel});
}

}  // namespace centmon::cli
