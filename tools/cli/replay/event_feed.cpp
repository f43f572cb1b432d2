#include "cli/replay/event_feed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "centmon/offline/recorded_data.hpp"

namespace centmon::cli {
namespace {

TableReader::Layout layout_with(std::vector<std::string> extra) {
  extra.emplace_back("n_hits");
  return extra;
}

}  // namespace

EventFeed::EventFeed(const std::string& path, const TableOptions& options, Order order,
                     std::uint64_t seed, const std::vector<std::string>& extra)
    : table_(path, {layout_with(extra)}, options),
      n_hits_(table_.column("n_hits")),
      e_sp_(table_.find("e_sp")),
      run_(table_.find("run")),
      spill_(table_.find("spill")),
      triggered_(table_.find("triggered")),
      fired_(table_.find("trigger_fired")),
      accepted_(table_.find("trigger_accepted")),
      event_id_(table_.find("event_id")),
      extra_names_(extra),
      chooses_extra_(extra.empty()),
      order_(order),
      random_(seed) {
  for (const std::string& name : extra) extra_.push_back(table_.column(name));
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

void EventFeed::choose_extra() {
  constexpr std::size_t most = 256;
  std::vector<std::optional<std::size_t>> taken{n_hits_,    e_sp_,  run_,      spill_,
                                                triggered_, fired_, accepted_, event_id_};
  // The truth of a simulation is nothing that a DAQ would send.
  for (const char* name : {"b", "n_part", "n_coll", "weight", "time_ns"})
    taken.push_back(table_.find(name));
  for (const std::string& name : table_.names()) {
    try {
      const std::optional<std::size_t> column = name.empty() ? std::nullopt : table_.find(name);
      if (!column || std::ranges::count(taken, column) > 0 || extra_.size() == most) continue;
      static_cast<void>(table_.number(*column));
      taken.push_back(column);
      extra_.push_back(*column);
      extra_names_.push_back(name);
    } catch (const InputError&) {
      continue;  // A column of text, or a name that two share.
    }
  }
}

std::optional<FileEvent> EventFeed::read() {
  if (!table_.next()) return std::nullopt;
  if (std::exchange(chooses_extra_, false)) choose_extra();
  std::vector<float> extra;
  extra.reserve(extra_.size());
  for (const std::size_t column : extra_) {
    try {
      extra.push_back(static_cast<float>(table_.number(column)));
    } catch (const InputError&) {
      extra.push_back(NAN);  // The daemon counts it, if it needs the column.
    }
  }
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
                   .triggered = !triggered_ || table_.number(*triggered_) != 0,
                   .extra = std::move(extra)};
}

std::optional<FileEvent> EventFeed::next() {
  if (order_ == Order::resample) return kept_[random_() % kept_.size()];
  if (order_ == Order::loop) position_ %= kept_.size();
  return position_ < kept_.size() ? kept_[position_++] : read();
}

}  // namespace centmon::cli
