#include "support/sample.hpp"

#include <cstdlib>
#include <fstream>

#include "centmon/offline/calibrate.hpp"

namespace centmon::test {

std::string source_path(const std::string& relative) { return CENTMON_SOURCE_DIR "/" + relative; }

const std::vector<TrueEvent>& true_events() {
  static const std::vector<TrueEvent> events = [] {
    TableReader table(source_path("tools/sample/jam_truth.csv.gz"), {{"b"}}, {});
    const std::vector<std::size_t> columns{table.column("b"), table.column("n_hits"),
                                           table.column("e_sp"), table.column("n_barrel"),
                                           table.column("n_vertex_tracks")};
    std::vector<TrueEvent> rows;
    while (table.next()) {
      const auto value = [&](std::size_t i) { return table.number(columns[i]); };
      rows.push_back({value(0), static_cast<float>(value(1)), static_cast<float>(value(2)),
                      static_cast<int>(value(3)), static_cast<int>(value(4))});
    }
    return rows;
  }();
  return events;
}

const Calibration& sample_calibration() {
  static const Calibration calibration =
      calibrate({read_simulation(source_path("tools/sample/jam_sim.csv.gz"), true, {})},
                read_data(source_path("tools/sample/jam_data.csv.gz"), {}, {}), {.anchor = 70});
  return calibration;
}

const Classifier& sample_classifier() {
  static const Classifier classifier{sample_calibration()};
  return classifier;
}

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "centmon-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

}  // namespace centmon::test
