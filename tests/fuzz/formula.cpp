// A formula, read and then evaluated.
#include <array>
#include <cmath>

#include "centmon/core/corrector.hpp"
#include "fuzzer.hpp"

void take(std::string_view input) {
  const centmon::Corrector corrector(
      {.where = std::string(input), .define_n_hits = std::string(input)}, false);
  const std::array values{0.0F, -1.5F, 3e38F, NAN};
  std::vector<centmon::NamedColumn> columns;
  for (const std::string& name : corrector.columns()) columns.push_back({name, values.data()});
  std::array<std::array<float, values.size()>, 2> out{};
  std::array<centmon::Status, values.size()> status{};
  corrector.apply(
      {values.size(), values.data(), values.data(), 8120, columns.data(), columns.size()}, 0,
      values.size(), {out[0].data(), out[1].data(), status.data()});
}
