#include "kernels/kernel.hpp"

#include <algorithm>
#include <array>

#include "centmon/core/wide_vectors.hpp"

namespace centmon {

extern const KernelDefinition rotated_gamma_kernel, gamma_copula_kernel, normal_kernel,
    mixture_kernel;

namespace {

constexpr std::array kernels{&rotated_gamma_kernel, &gamma_copula_kernel, &normal_kernel,
                             &mixture_kernel};

CENTMON_WIDE_VECTORS void widen(const NodeFloats& from, double factor, NodeValues& to) {
  for (std::size_t i = 0; i < node_count; ++i) to[i] = factor * from[i];
}

}  // namespace

NodeValues NodeKernel::quickest_joint(const Margin& n, const Margin& e) const {
  NodeFloats posterior;  // NOLINT(*-member-init): it is read only if the call filled it.
  const double sum = quick_posterior(n.cell, e.cell, n.rounded, e.rounded, posterior.data());
  if (sum < 0) return joint(n, e);
  NodeValues result;  // NOLINT(*-member-init)
  widen(posterior, sum, result);
  return result;
}

const KernelDefinition& definition_of(Kernel::Type type) noexcept {
  const auto* const found = std::ranges::find(kernels, type, &KernelDefinition::type);
  return found != kernels.end() ? **found : *kernels.front();
}

const char* to_string(Kernel::Type type) noexcept { return definition_of(type).name; }

std::optional<Kernel::Type> kernel_named(std::string_view name) {
  const auto* const found = std::ranges::find(kernels, name, &KernelDefinition::name);
  return found != kernels.end() ? std::optional((*found)->type) : std::nullopt;
}

std::vector<std::string> kernel_names() {
  std::vector<std::string> names(kernels.size());
  std::ranges::transform(kernels, names.begin(), &KernelDefinition::name);
  return names;
}

}  // namespace centmon
