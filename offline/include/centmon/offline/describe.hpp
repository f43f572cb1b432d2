#pragma once

#include <string>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/rectangle.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// What `centmon inspect` prints.
std::string calibration_text(const Calibration& calibration);

/// What `centmon inspect --json` prints: one object of strict JSON.
std::string calibration_json(const Calibration& calibration);

/// The table of classes, as `centmon inspect --format` prints it. The LaTeX compiles alone, and
/// within a document.
std::string classes_csv(const Calibration& calibration);
std::string classes_latex(const Calibration& calibration);

/// A class's `means`; or its ⟨N_part⟩ and ⟨N_coll⟩, with NaN for the rest, if it stored only those.
std::vector<ClassMean> all_means(const CentralityClass& c);

/// One C++11 header that gives the class and the percentile. Throws `InputError` if the calibration
/// has formulas.
std::string calibration_header(const Calibration& calibration,
                               const std::string& name_space = "centmon_calibration");

/// What `centmon inspect` prints when given `--hits` or `--energy`.
std::string rectangle_text(const RectanglePosterior& posterior);
std::string rectangle_json(const RectanglePosterior& posterior);

}  // namespace centmon
