#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "centmon/core/corrections.hpp"
#include "centmon/core/status.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A further column of a batch, with a value for each event.
struct NamedColumn {
  std::string_view name;
  const float* values = nullptr;
};

/// Events of one run as they were measured. It owns nothing, and what is not needed may be null.
struct RawEvents {
  std::size_t size = 0;
  const float* n_hits = nullptr;
  const float* e_sp = nullptr;
  std::optional<std::uint32_t> run;
  const NamedColumn* extra = nullptr;
  std::size_t extra_count = 0;
};

/// Applies `Corrections`. Any number of threads may share one, and copies share its state.
class Corrector {
 public:
  static constexpr std::size_t most_columns = 32;

  /// Arrays to fill. An event that is not `ok` gets NaNs.
  struct Output {
    float* n_hits = nullptr;
    float* e_sp = nullptr;
    Status* status = nullptr;
    /// Optional: the same, with each value first moved to some place within its step. Histograms
    /// take these, since whole numbers over a gain would fill their bins like a comb.
    float* spread_n_hits = nullptr;
    float* spread_e_sp = nullptr;
    /// Sets those places. Count it up by the events of each call.
    std::uint64_t serial = 0;
  };

  /// Throws `InputError`, with the place, if a formula cannot be read.
  Corrector(const Corrections& corrections, bool has_energy);

  /// All that it reads of an event: any of `n_hits`, `e_sp` and `run`, and the further columns.
  [[nodiscard]] const std::vector<std::string>& columns() const noexcept;

  /// The first of `columns` that `events` lack, or null.
  [[nodiscard]] const std::string* missing(const RawEvents& events) const noexcept;

  /// Corrects `count` events from `first` on, into the start of the arrays. It does not allocate.
  void apply(const RawEvents& events, std::size_t first, std::size_t count,
             const Output& output) const noexcept;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace centmon
