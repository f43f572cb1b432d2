#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "centmon/core/classifier.hpp"

namespace centmon::test {

/// A path in the repository.
std::string source_path(const std::string& relative);

/// A row of `jam_truth`: a collision with its true b and its trigger's inputs.
struct TrueEvent {
  double b;
  float n_hits;
  float e_sp;
  int n_barrel;
  int n_vertex_tracks;

  [[nodiscard]] bool triggered(int barrel_threshold = 4) const {
    return n_barrel >= barrel_threshold && n_vertex_tracks > 2;
  }
};

const std::vector<TrueEvent>& true_events();

/// The Xe+Cs sample, fitted above 70 hits.
const Calibration& sample_calibration();
const Classifier& sample_classifier();

/// A new folder that is removed with its contents.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace centmon::test
