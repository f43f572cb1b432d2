#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "centmon/offline/table.hpp"

namespace centmon::cli {

/// A row of an event table. Columns that the table lacks are 0.
struct FileEvent {
  float n_hits = 0;
  float e_sp = 0;
  std::uint32_t run = 0;
  std::uint32_t spill = 0;
  std::uint32_t trigger_fired = 0;
  std::uint32_t trigger_accepted = 0;
  std::uint64_t event_id = 0;  ///< The row's number, unless the table has this column.
  bool triggered = true;
  std::vector<float> extra;
};

/// The events of a table: once, over and over, or drawn at random. Only the last two keep them all.
class EventFeed {
 public:
  enum class Order : std::uint8_t { once, loop, resample };

  /// `extra` names the further columns. Without any, they are all others that start with a number.
  EventFeed(const std::string& path, const TableOptions& options, Order order, std::uint64_t seed,
            const std::vector<std::string>& extra = {});

  std::optional<FileEvent> next();

  [[nodiscard]] bool has_energy() const { return e_sp_.has_value(); }
  [[nodiscard]] bool has_spills() const { return spill_.has_value(); }
  [[nodiscard]] bool has_masks() const { return fired_ || accepted_; }
  [[nodiscard]] bool has_fired() const { return fired_.has_value(); }
  [[nodiscard]] bool has_accepted() const { return accepted_.has_value(); }
  [[nodiscard]] bool has_weights() const { return table_.find("weight").has_value(); }
  [[nodiscard]] const std::vector<std::string>& extra_names() const { return extra_names_; }
  /// The spacing of the hits' values; 0 if they are continuous.
  [[nodiscard]] double hit_step() const { return hit_step_; }
  /// The number of events in memory: all of them, unless the order is `once`.
  [[nodiscard]] std::size_t kept() const { return kept_.size(); }

 private:
  std::optional<FileEvent> read();
  void choose_extra();
  [[nodiscard]] std::uint64_t whole(std::optional<std::size_t> column, const char* name,
                                    double limit) const;

  TableReader table_;
  std::size_t n_hits_;
  std::optional<std::size_t> e_sp_;
  std::optional<std::size_t> run_;
  std::optional<std::size_t> spill_;
  std::optional<std::size_t> triggered_;
  std::optional<std::size_t> fired_;
  std::optional<std::size_t> accepted_;
  std::optional<std::size_t> event_id_;
  std::vector<std::string> extra_names_;
  std::vector<std::size_t> extra_;
  bool chooses_extra_;
  Order order_;
  std::mt19937_64 random_;
  std::vector<FileEvent> kept_;
  std::size_t position_ = 0;
  double hit_step_ = 0;
};

}  // namespace centmon::cli
