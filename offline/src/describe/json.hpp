#pragma once

#include <nlohmann/json.hpp>

#include "centmon/core/calibration.hpp"

namespace centmon {

/// It writes NaN and infinity as null.
using Json = nlohmann::ordered_json;

inline Json uncertainty_json(const Uncertainty& u) {
  return {{"data", u.data},           {"simulation", u.simulation}, {"anchor", u.anchor},
          {"generator", u.generator}, {"model", u.model},           {"total", u.total()}};
}

inline Json parameter_json(const FitParameter& p) {
  return {{"value", p.value}, {"error", p.error}, {"uncertainty", uncertainty_json(p.uncertainty)}};
}

}  // namespace centmon
