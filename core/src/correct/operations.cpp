#include "correct/operations.hpp"

#include <cmath>
#include <functional>

namespace centmon {
namespace {

template <auto function>
void unary(double* a, const double* /*b*/, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) a[i] = function(a[i]);
}

template <auto function>
void binary(double* a, const double* b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) a[i] = function(a[i], b[i]);
}

/// A comparison with NaN is neither true nor false.
template <typename Compare>
constexpr auto comparison = [](double a, double b) {
  const double truth = Compare{}(a, b) ? 1 : 0;
  return std::isunordered(a, b) ? NAN : truth;
};

// As in C, the second of these two counts only where the first leaves the answer open.
double both(double a, double b) { return a == 0 ? 0 : comparison<std::not_equal_to<>>(a * b, 0); }

double either(double a, double b) { return comparison<std::not_equal_to<>>(a == 0 ? b : a, 0); }

double power(double a, double b) { return std::pow(a, b); }

constexpr std::array<NamedOperation, 15> binaries{{
    {"||", binary<either>, 1},
    {"&&", binary<both>, 2},
    {"==", binary<comparison<std::equal_to<>>>, 3},
    {"!=", binary<comparison<std::not_equal_to<>>>, 3},
    {"<=", binary<comparison<std::less_equal<>>>, 3},
    {">=", binary<comparison<std::greater_equal<>>>, 3},
    {"<", binary<comparison<std::less<>>>, 3},
    {">", binary<comparison<std::greater<>>>, 3},
    {"+", binary<std::plus{}>, 4},
    {"-", binary<std::minus{}>, 4},
    {"**", binary<power>, 7},
    {"^", binary<power>, 7},
    {"*", binary<std::multiplies{}>, 5},
    {"/", binary<std::divides{}>, 5},
    {"%", binary<[](double a, double b) { return std::fmod(a, b); }>, 5},
}};

constexpr std::array<NamedOperation, 3> prefixes{{
    {"-", unary<std::negate{}>, 6},
    {"+", unary<std::identity{}>, 6},
    {"!", unary<[](double a) { return comparison<std::equal_to<>>(a, 0); }>, 6},
}};

constexpr std::array<NamedOperation, 19> named{{
    {"abs", unary<[](double a) { return std::abs(a); }>, 1},
    {"fabs", unary<[](double a) { return std::abs(a); }>, 1},
    {"sqrt", unary<[](double a) { return std::sqrt(a); }>, 1},
    {"exp", unary<[](double a) { return std::exp(a); }>, 1},
    {"log", unary<[](double a) { return std::log(a); }>, 1},
    {"ln", unary<[](double a) { return std::log(a); }>, 1},
    {"log10", unary<[](double a) { return std::log10(a); }>, 1},
    {"sin", unary<[](double a) { return std::sin(a); }>, 1},
    {"cos", unary<[](double a) { return std::cos(a); }>, 1},
    {"tan", unary<[](double a) { return std::tan(a); }>, 1},
    {"tanh", unary<[](double a) { return std::tanh(a); }>, 1},
    {"floor", unary<[](double a) { return std::floor(a); }>, 1},
    {"ceil", unary<[](double a) { return std::ceil(a); }>, 1},
    {"round", unary<[](double a) { return std::round(a); }>, 1},
    {"pow", binary<power>, 2},
    {"hypot", binary<[](double a, double b) { return std::hypot(a, b); }>, 2},
    {"atan2", binary<[](double a, double b) { return std::atan2(a, b); }>, 2},
    {"min", binary<[](double a, double b) { return a < b || std::isnan(a) ? a : b; }>, 2},
    {"max", binary<[](double a, double b) { return b < a || std::isnan(a) ? a : b; }>, 2},
}};

}  // namespace

std::span<const NamedOperation> binary_operators() { return binaries; }
std::span<const NamedOperation> prefix_operators() { return prefixes; }
std::span<const NamedOperation> functions() { return named; }

}  // namespace centmon
