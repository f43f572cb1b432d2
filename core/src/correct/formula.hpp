#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace centmon {

/// Arithmetic on an event's columns. It can do nothing but calculate, and does so with no state,
/// lock or allocation, which is why no library does it here: theirs keep their variables in the
/// parser.
class Formula {
 public:
  static constexpr std::size_t longest = 1000;
  static constexpr std::size_t deepest = 32;

  /// It is evaluated for up to this many events at once.
  using Values = std::array<double, 64>;
  /// Replaces `a` by the result of `a`, and of `b` if it takes two.
  using Operation = void (*)(double* a, const double* b, std::size_t count);

  /// One step of a stack machine: push a constant or a column, or operate on the top values.
  struct Step {
    Operation operation = nullptr;
    std::size_t arguments = 0;
    std::ptrdiff_t column = -1;
    double constant = 0;
  };

  /// Adds the names that it uses to `columns`, unless they are there. Throws `InputError`, with the
  /// place, if `text` cannot be read.
  Formula(std::string_view text, std::vector<std::string>& columns);

  /// `columns` are in the order of their names. True is 1, false is 0, and NaN stays NaN.
  void evaluate(const Values* columns, std::size_t count, Values& result) const noexcept;

 private:
  std::vector<Step> steps_;
};

}  // namespace centmon
