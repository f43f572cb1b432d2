#pragma once

#include <deque>
#include <optional>

#include "analysis/period_analysis.hpp"
#include "monitor/adding.hpp"

namespace centmon {

/// All that is counted for one run. The members are those of `Snapshot` and `Origin`.
struct RunRecord {
  std::uint32_t run = 0;
  std::uint32_t serial = 0;
  std::uint32_t segment = 0;
  std::vector<std::string> predecessors;
  bool incomplete = false;
  Counters counters;
  Counters inherited_counters;
  Counts class_counts;
  /// Of the present segment.
  std::optional<Sums> sums;
  std::optional<Period> inherited;
  RunReview review;
  /// The alarm of a silence. It is the run's only if the run goes on after it.
  std::optional<Check> silence;

  void add(const Slice& slice);
  void begin_segment();
  /// Goes on from an earlier process's counts. False if its histograms could not be taken over.
  bool inherit(const RunState& earlier, const PeriodAnalysis& analysis);
  void describe(Snapshot& snapshot) const;
};

/// The latest points of a trend, oldest first.
class Trend {
 public:
  explicit Trend(std::size_t longest) : longest_(longest) {}

  void append(const Sums& sums, const Refit& refit, std::uint32_t run,
              std::optional<std::uint32_t> spill);
  void prepend(const std::vector<TrendPoint>& earlier);
  std::deque<TrendPoint>& points() { return points_; }

 private:
  std::size_t longest_;
  std::deque<TrendPoint> points_;
};

}  // namespace centmon
