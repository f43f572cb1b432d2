#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace centmon {

template <typename Item>
void halve(std::vector<Item>& sample, std::uint64_t& stride) {
  const std::size_t kept = (sample.size() + 1) / 2;
  for (std::size_t i = 0; i < kept; ++i) sample[i] = sample[2 * i];
  sample.resize(kept);
  stride *= 2;
}

/// Keeps in `sample` every `stride`-th of the items offered, the one numbered `index` being next.
/// When it holds `most`, it drops every other one and doubles the stride.
template <typename Item>
void sample_evenly(std::vector<Item>& sample, std::uint64_t& stride, std::uint64_t index,
                   const Item& item, std::size_t most) {
  if (index % stride != 0) return;
  if (sample.size() == most) halve(sample, stride);
  sample.push_back(item);
}

}  // namespace centmon
