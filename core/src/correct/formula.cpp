#include "correct/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"
#include "correct/operations.hpp"

namespace centmon {
namespace {

constexpr std::size_t comparison_rank = 3;
constexpr std::size_t power_rank = 7;

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// By precedence climbing.
// NOLINTBEGIN(misc-no-recursion): `expression` bounds the depth.
class Parser {
 public:
  Parser(std::string_view text, std::vector<std::string>& columns)
      : text_(text), columns_(&columns) {}

  std::vector<Formula::Step> steps() {
    expression(0, 1);
    if (peek() == '=') fail("'=' is no operator; compare with '=='");
    if (peek() == '&' || peek() == '|') fail("write '&&' and '||' with two signs");
    if (at_ < text_.size()) fail("an operator or the end was expected");
    return std::move(steps_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("at character {} of '{}': {}", at_ + 1, printable(text_), cause));
  }

  char peek() {
    while (at_ < text_.size() && std::isspace(static_cast<unsigned char>(text_[at_])) != 0) ++at_;
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  void expect(char sign, const std::string& why = "") {
    if (peek() != sign) fail(fmt::format("'{}' was expected{}", sign, why));
    ++at_;
  }

  const NamedOperation* next_of(std::span<const NamedOperation> operators) {
    peek();
    const auto found = std::ranges::find_if(
        operators, [&](const auto& o) { return text_.substr(at_).starts_with(o.name); });
    return found != operators.end() ? &*found : nullptr;
  }

  /// Takes the operators that bind more tightly than `rank`.
  void expression(std::size_t rank, std::size_t depth) {
    if (depth > Formula::deepest)
      fail(fmt::format("it is nested more than {} deep", Formula::deepest));
    operand(depth);
    bool compared = false;
    for (const auto* o = next_of(binary_operators()); o != nullptr && o->rank > rank;
         o = next_of(binary_operators())) {
      if (std::exchange(compared, o->rank == comparison_rank) && compared) {
        fail("comparisons cannot be chained; write a < x && x < b");
      }
      at_ += o->name.size();
      expression(o->rank == power_rank ? o->rank - 1 : o->rank, depth + 1);
      steps_.push_back({o->operation, 2});
    }
  }

  void operand(std::size_t depth) {
    if (const NamedOperation* prefix = next_of(prefix_operators())) {
      ++at_;
      expression(prefix->rank, depth + 1);
      steps_.push_back({prefix->operation, 1});
    } else if (peek() == '(') {
      ++at_;
      expression(0, depth + 1);
      expect(')');
    } else if (is_letter(peek())) {
      name(depth);
    } else {
      number();
    }
  }

  void number() {
    double value = 0;
    const auto [end, error] =
        std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc{} || value > std::numeric_limits<float>::max())
      fail("a number, a column or '(' was expected");
    at_ = static_cast<std::size_t>(end - text_.data());
    // Columns are floats. Rounded in the same way, 0.1 equals a column's 0.1; a run's number is
    // exact.
    steps_.push_back({.constant = value == std::floor(value) ? value : static_cast<float>(value)});
  }

  void name(std::size_t depth) {
    const std::size_t start = at_;
    while (at_ < text_.size() &&
           (is_letter(text_[at_]) || is_digit(text_[at_]) || text_[at_] == '.'))
      ++at_;
    const std::string_view word = text_.substr(start, at_ - start);
    if (peek() != '(') {
      if (std::ranges::count(*columns_, word) == 0) columns_->emplace_back(word);
      steps_.push_back({.column = std::ranges::find(*columns_, word) - columns_->begin()});
      return;
    }
    const auto function = std::ranges::find(functions(), word, &NamedOperation::name);
    if (function == functions().end()) {
      std::string known;
      for (const NamedOperation& each : functions()) known += fmt::format(" {}", each.name);
      at_ = start;
      fail(fmt::format("there is no function '{}'; there are:{}", word, known));
    }
    const std::string why = fmt::format(", as {} takes {} argument{}", word, function->rank,
                                        function->rank > 1 ? "s" : "");
    for (std::size_t i = 0; i < function->rank; ++i) {
      expect(i == 0 ? '(' : ',', why);
      expression(0, depth + 1);
    }
    expect(')', why);
    steps_.push_back({function->operation, function->rank});
  }

  std::string_view text_;
  std::vector<std::string>* columns_;
  std::size_t at_ = 0;
  std::vector<Formula::Step> steps_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

Formula::Formula(std::string_view text, std::vector<std::string>& columns) {
  if (text.size() > longest) {
    throw InputError(fmt::format("it has {} characters, and may have {}", text.size(), longest));
  }
  steps_ = Parser(text, columns).steps();
}

void Formula::evaluate(const Values* columns, std::size_t count, Values& result) const noexcept {
  // Each level of nesting holds at most one value while the next is parsed.
  // NOLINTNEXTLINE(*-member-init): a value is pushed before it is read.
  std::array<Values, deepest + 1> stack;
  std::size_t size = 0;
  for (const Step& step : steps_) {
    if (step.operation != nullptr) {
      size -= step.arguments - 1;
      step.operation(stack[size - 1].data(), stack[size].data(), count);
    } else if (step.column >= 0) {
      std::copy_n(columns[step.column].begin(), count, stack[size++].begin());
    } else {
      std::fill_n(stack[size++].begin(), count, step.constant);
    }
  }
  std::copy_n(stack.front().begin(), count, result.begin());
}

}  // namespace centmon
