#include "cli/replay/event_feed.hpp"

#include <fmt/core.h>

#include <cmath>

#include "centmon/offline/recorded_data.hpp"

namespace centmon::cli {

EventFeed::EventFeed(const std::string& path, const TableOptions& options, Order order,
                     std::uint64_t seed)
    : table_(path, {{"n_hits"}}, options),
      n_hits_(table_.column("n_hits")),
      e_sp_(table_.find("e_sp")),
      run_(table_.find("run")),
      spill_(table_.find("spill")),
      triggered_(table_.find("triggered")),
      fired_(table_.find("trigger_fired")),
      accepted_(table_.find("trigger_accepted")),
      event_id_(table_.find("event_id")),
      order_(order),
      random_(seed) {
  constexpr std::size_t enough_for_step = 20'000;
  std::vector<double> hits;
  while (order != Order::once || kept_.size() < enough_for_step) {
    const std::optional<FileEvent> event = read();
    if (!event) break;
    kept_.push_back(*event);
    if (hits.size() < enough_for_step && event->n_hits >= 0) hits.push_back(event->n_hits);
  }
  if (kept_.empty()) throw InputError(table_.name() + ": the table has no rows");
  hit_step_ = ValueLattice::of(std::move(hits)).step;
}

std::uint64_t EventFeed::whole(std::optional<std::size_t> column, const char* name,
                               double limit) const {
  const double value = column ? table_.number(*column) : 0;
  if (!(value >= 0 && value < limit) || value != std::floor(value)) {
    throw InputError(fmt::format("{}: {} is {}, but must be a whole number from 0 to {:.0f}",
                                 table_.where(), name, value, limit - 1));
  }
  return static_cast<std::uint64_t>(value);
}

std::optional<FileEvent> EventFeed::read() {
  if (!table_.next()) return std::nullopt;
  const auto word = [&](std::optional<std::size_t> column, const char* name) {
    return static_cast<std::uint32_t>(whole(column, name, 0x1p32));
  };
  return FileEvent{.n_hits = static_cast<float>(table_.number(n_hits_)),
                   .e_sp = e_sp_ ? static_cast<float>(table_.number(*e_sp_)) : 0,
                   .run = word(run_, "run"),
                   .spill = word(spill_, "spill"),
                   .trigger_fired = word(fired_, "trigger_fired"),
                   .trigger_accepted = word(accepted_, "trigger_accepted"),
                   .event_id = event_id_ ? whole(event_id_, "event_id", 0x1p53) : table_.rows() - 1,
                   .triggered = !triggered_ || table_.number(*triggered_) != 0};
}

std::optional<FileEvent> EventFeed::next() {
  if (order_ == Order::resample) return kept_[random_() % kept_.size()];
  if (order_ == Order::loop) position_ %= kept_.size();
  return position_ < kept_.size() ? kept_[position_++] : read();
}

}  // namespace centmon::cli
