#pragma once

#include <string>
#include <vector>

#include "simulate/random.hpp"

namespace centmon {

/// Nucleons across the beam, in fm.
struct Nucleons {
  std::vector<float> x;
  std::vector<float> y;
};

/// A spherical nucleus with a Woods-Saxon density.
class Nucleus {
 public:
  Nucleus(int protons, int nucleons, double radius_fm, double skin_fm);

  /// One entry for each atom of a formula such as "Au", "Xe-129", "CsI" or "PbI2". Throws
  /// `InputError`, naming `option`, if it has an unknown element.
  static std::vector<Nucleus> of_formula(const std::string& formula, const std::string& option);

  [[nodiscard]] int protons() const { return protons_; }
  [[nodiscard]] int nucleons() const { return nucleons_; }
  /// Two nuclei further apart than the sum of these all but never collide.
  [[nodiscard]] double reach_fm() const { return reach_fm_; }

  /// Places the nucleons independently, about a centre at `shift_fm` along x.
  void sample(double shift_fm, Random& random, Nucleons& out) const;

 private:
  int protons_;
  int nucleons_;
  double reach_fm_;
  /// The density's integral, and for each equal step of it the first entry to look at.
  std::vector<double> below_;
  std::vector<std::size_t> guide_;
  double step_fm_;
};

}  // namespace centmon
