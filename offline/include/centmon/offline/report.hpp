#pragma once

#include <string>
#include <vector>

#include "centmon/offline/simulation.hpp"
#include "centmon/offline/validate.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// One HTML file that needs no other, with a part for each calibration. `validations` has an entry
/// for each of them, and `truth_name` says which events they were compared with.
std::string report_html(const std::vector<Calibration>& calibrations,
                        const std::vector<Validation>& validations, const std::string& truth_name);

/// The report of a fit. If it scaled a simulation's events, those stand in for the truth.
std::string fit_report_html(const Calibration& calibration, const std::string& name,
                            const std::vector<Simulation>& simulations, int threads = 0);

}  // namespace centmon
