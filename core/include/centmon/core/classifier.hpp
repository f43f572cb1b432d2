#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/corrector.hpp"
#include "centmon/core/status.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// One event, in the units of the calibration's data. With one observable `e_sp` is ignored.
struct Event {
  double n_hits = 0;  ///< The first observable, such as a tracker's hits.
  double e_sp = 0;    ///< The second, such as the spectators' energy.
};

/// Unless `status` is `ok`, the class is -1 and the other numbers are NaN. With a calibration
/// that has no b, the four of b are always NaN.
struct Result {
  float centrality;               ///< The posterior mean of c_b, in per cent.
  float b_mean;                   ///< The posterior's mean, in fm.
  float b_sigma;                  ///< Its standard deviation.
  float b_low;                    ///< The lower end of its central 68%.
  float b_high;                   ///< The upper end.
  std::int32_t centrality_class;  ///< 0 is the most central.
  Status status;                  ///< Why the event has no class, or `ok`.
  /// More likely two collisions than one. Only a calibration with a pile-up fit ever sets it, and
  /// it may do so for an event outside the model.
  bool pileup;
};

/// What an analysis takes beside a `Result`. Both are NaN unless its status is `ok`.
struct Extended {
  /// The fraction of the cross-section that is more central, in per cent. Unlike `centrality` it is
  /// flat.
  float percentile;
  /// 1 over the trigger's efficiency at the event's hits. NaN where that is under 10%.
  float weight;
};

/// The detector's present response over the calibration's. A corrected event is divided by these.
struct Gains {
  float n = 1;  ///< Of `n_hits`.
  float e = 1;  ///< Of `e_sp`.
};

/// An event's whole posterior. `probability[i]` belongs to b from `b_edges[i]` to `b_edges[i + 1]`.
struct Posterior {
  Status status = Status::ok;       ///< As in `Result`.
  std::vector<double> b_edges;      ///< In fm.
  std::vector<double> probability;  ///< Sums to 1; all zero unless `status` is `ok`.
};

/// Gives events a centrality class and an impact parameter.
///
/// Construction builds a table from the calibration. After that an event costs a look-up, with no
/// allocation, lock or special function. Any number of threads may share a classifier, and copies
/// share the table.
///
/// Every call first applies the calibration's `Corrections`. If those need a run or further
/// columns, only the calls that take `RawEvents` can succeed; the others give
/// `Status::missing_column`.
class Classifier {
 public:
  /// Throws `InputError` if the calibration is not consistent. The table is built on `threads`
  /// threads, or on all cores for 0, and does not depend on their number.
  explicit Classifier(Calibration calibration, int threads = 1);

  /// Of one event. Its values are rounded to floats, as they are on the wire.
  [[nodiscard]] Result classify(Event event, Gains gains = {}) const noexcept;

  /// Fills `results[0]` to `results[count - 1]`, each exactly as for the event alone. With one
  /// observable `e_sp` may be null.
  void classify(const float* n_hits, const float* e_sp, std::size_t count, Result* results,
                Gains gains = {}) const noexcept;

  /// Fills `events.size` results, and as many of `extended` unless it is null.
  void classify(const RawEvents& events, Result* results, Extended* extended = nullptr,
                Gains gains = {}) const noexcept;

  /// Computed from the model, not looked up, so it costs as much as hundreds of `classify`.
  [[nodiscard]] Posterior posterior(Event event, Gains gains = {}) const;

  /// The same without allocation: fills one probability for each bin of `posterior_b_edges()`.
  Status posterior(Event event, float* probability, Gains gains = {}) const noexcept;

  /// The same for one of `events`.
  Status posterior(const RawEvents& events, std::size_t index, float* probability,
                   Gains gains = {}) const noexcept;

  /// The calibration's selection and corrections, and the columns that they need.
  [[nodiscard]] const Corrector& corrector() const noexcept;
  /// The same classifier, for values that `corrector` has already given.
  [[nodiscard]] Classifier after_corrections() const;

  /// In fm; one more than the bins of a posterior.
  [[nodiscard]] const std::vector<double>& posterior_b_edges() const noexcept;
  /// The one that it was made from.
  [[nodiscard]] const Calibration& calibration() const noexcept;
  /// Classes are numbered from 0 to one less than this.
  [[nodiscard]] std::size_t class_count() const noexcept;

 private:
  struct State;
  std::shared_ptr<const State> state_;
  bool corrects_ = false;
};

}  // namespace centmon
