#include "simulate/nucleus.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"

namespace centmon {
namespace {

constexpr std::size_t radial_steps = 1024;

struct Element {
  std::string_view symbol;
  int protons;
  int nucleons;  ///< Of the isotope that experiments usually have.
};

constexpr std::array<Element, 17> elements{{{"Al", 13, 27},
                                            {"Ar", 18, 40},
                                            {"Ca", 20, 40},
                                            {"Ni", 28, 58},
                                            {"Cu", 29, 63},
                                            {"Kr", 36, 84},
                                            {"Zr", 40, 96},
                                            {"Ru", 44, 96},
                                            {"Ag", 47, 107},
                                            {"Sn", 50, 120},
                                            {"I", 53, 127},
                                            {"Xe", 54, 124},
                                            {"Cs", 55, 133},
                                            {"W", 74, 184},
                                            {"Au", 79, 197},
                                            {"Pb", 82, 208},
                                            {"Bi", 83, 209}}};

/// Gold and lead have measured shapes. The others follow the usual rule for the half-density
/// radius.
Nucleus isotope(int protons, int nucleons) {
  if (protons == 79 && nucleons == 197) return {protons, nucleons, 6.38, 0.535};
  if (protons == 82 && nucleons == 208) return {protons, nucleons, 6.62, 0.546};
  const double root = std::cbrt(nucleons);
  return {protons, nucleons, 1.12 * root - 0.86 / root, 0.54};
}

/// Takes a number off the front of `text`, if one is there.
int take_number(std::string_view& text, int otherwise) {
  const char* const begin = std::to_address(text.begin());
  text.remove_prefix(
      static_cast<std::size_t>(std::from_chars(begin, begin + text.size(), otherwise).ptr - begin));
  return otherwise;
}

}  // namespace

Nucleus::Nucleus(int protons, int nucleons, double radius_fm, double skin_fm)
    : protons_(protons),
      nucleons_(nucleons),
      reach_fm_(radius_fm + 7 * skin_fm),
      below_{0},
      step_fm_((radius_fm + 14 * skin_fm) / radial_steps) {
  for (std::size_t i = 0; i < radial_steps; ++i) {
    const double r = step_fm_ * (static_cast<double>(i) + 0.5);
    below_.push_back(below_.back() + r * r / (1 + std::exp((r - radius_fm) / skin_fm)));
  }
  const double total = below_.back();
  for (double& probability : below_) probability /= total;
  for (std::size_t i = 0; i < radial_steps; ++i) {
    const auto above = std::ranges::upper_bound(below_, static_cast<double>(i) / radial_steps);
    guide_.push_back(static_cast<std::size_t>(above - below_.begin()) - 1);
  }
}

std::vector<Nucleus> Nucleus::of_formula(const std::string& formula, const std::string& option) {
  const auto refusal = [&] {
    std::string known;
    for (const Element& element : elements) known += fmt::format(" {}", element.symbol);
    return InputError(
        fmt::format("{} '{}': give an element (Au), an isotope (Xe-129) or a compound (CsI) of{}",
                    option, printable(formula), known));
  };
  std::vector<Nucleus> atoms;
  for (std::string_view rest = formula; !rest.empty() || atoms.empty();) {
    const std::size_t letters = rest.size() > 1 && rest[1] >= 'a' && rest[1] <= 'z' ? 2 : 1;
    const auto* const element =
        std::ranges::find(elements, rest.substr(0, letters), &Element::symbol);
    if (element == elements.end()) throw refusal();
    rest.remove_prefix(letters);
    if (rest.starts_with('-')) rest.remove_prefix(1);
    // No compound has as many atoms of one kind as a nucleus has nucleons.
    const int number = take_number(rest, 1);
    const bool is_mass = number > 9;
    if (number < 1 ||
        (is_mass && (number < 2 * element->protons - 4 || number > 3 * element->protons))) {
      throw refusal();
    }
    atoms.insert(atoms.end(), static_cast<std::size_t>(is_mass ? 1 : number),
                 isotope(element->protons, is_mass ? number : element->nucleons));
  }
  return atoms;
}

void Nucleus::sample(double shift_fm, Random& random, Nucleons& out) const {
  out.x.resize(static_cast<std::size_t>(nucleons_));
  out.y.resize(out.x.size());
  for (std::size_t n = 0; n < out.x.size(); ++n) {
    const double probability = uniform(random);
    std::size_t i = guide_[static_cast<std::size_t>(probability * radial_steps)];
    while (below_[i + 1] <= probability) ++i;
    const double r = step_fm_ * (static_cast<double>(i) +
                                 (probability - below_[i]) / (below_[i + 1] - below_[i]));
    // A point on a sphere, from one in a disc (Marsaglia, Ann. Math. Statist. 43 (1972) 645).
    double u = 1;
    double v = 1;
    while (u * u + v * v >= 1) {
      const std::uint64_t bits = random();
      u = static_cast<std::int32_t>(bits) * 0x1p-31;
      v = static_cast<std::int32_t>(bits >> 32U) * 0x1p-31;
    }
    const double scale = 2 * r * std::sqrt(1 - u * u - v * v);
    out.x[n] = static_cast<float>(shift_fm + scale * u);
    out.y[n] = static_cast<float>(scale * v);
  }
}

}  // namespace centmon
