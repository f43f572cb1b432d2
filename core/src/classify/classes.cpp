#include "centmon/core/classes.hpp"

namespace centmon {

std::vector<ClassScheme::Score> ClassScheme::scores(double hit_step) const {
  std::vector<Score> result;
  result.reserve(classes.size());
  double cuts_passed = 0;
  for (const CentralityClass& c : classes) {
    if (rule == Rule::cuts) {
      // A class's score exceeds the next one's by n - lower_cut.
      result.push_back({.per_hit = -static_cast<double>(result.size()), .constant = cuts_passed});
      cuts_passed += c.lower_cut - hit_step / 2;
    } else if (rule == Rule::rising_cuts) {
      cuts_passed += result.empty() ? 0 : c.lower_cut - hit_step / 2;
      result.push_back({.per_hit = static_cast<double>(result.size()), .constant = -cuts_passed});
    } else {
      // Minus the weighted squared distance, without the terms that all classes share.
      const double n = c.centroid_n / noise_n;
      const double e = c.centroid_e / noise_e;
      result.push_back({.per_hit = 2 * n / noise_n,
                        .per_energy = 2 * e / noise_e,
                        .constant = c.weight - n * n - e * e});
    }
  }
  return result;
}

}  // namespace centmon
