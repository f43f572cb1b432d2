#include <fmt/core.h>

#include <algorithm>

#include "centmon/core/text.hpp"
#include "centmon/offline/raw_row.hpp"
#include "centmon/offline/simulation.hpp"
#include "centmon/offline/validate.hpp"
#include "sample/rows.hpp"

namespace centmon {
namespace {

/// A truth is often a simulation, which has no vertex, rate or run, and needs no correction for
/// them.
Corrections those_that_apply(Corrections corrections, const TableReader& table,
                             std::vector<std::string>& warnings) {
  const auto lacks = [&](const std::string& column, const char* consequence) {
    if (table.find(column)) return false;
    warnings.push_back(
        fmt::format("The truth has no column {}, so {}.", printable(column), consequence));
    return true;
  };
  const Corrector selector({.where = corrections.where, .define_n_hits = "0"}, false);
  if (std::ranges::any_of(selector.columns(), [&](const auto& name) {
        return lacks(name, "all its events count as selected");
      })) {
    corrections.where.clear();
  }
  std::erase_if(corrections.curves, [&](const GainCurve& curve) {
    return lacks(curve.column, "it is not corrected for that");
  });
  if (!corrections.runs.empty() && lacks("run", "it is taken to have the period's mean gains"))
    corrections.runs.clear();
  return corrections;
}

}  // namespace

Truth read_truth(const std::string& path, bool with_energy, const TableOptions& options) {
  return std::move(read_truths(path, with_energy, options, {Corrections{}}).front());
}

std::vector<Truth> read_truths(const std::string& path, bool with_energy,
                               const TableOptions& options,
                               const std::vector<Corrections>& corrections) {
  std::vector<std::string> names{"b"};
  for (const Corrections& each : corrections) {
    const Corrector corrector(each, with_energy);
    names.insert(names.end(), corrector.columns().begin(), corrector.columns().end());
  }
  const auto opened = open_table(path, names, options);
  TableReader& table = *opened;
  const std::size_t b = table.column("b");
  const auto weight = table.find("weight");
  const auto n_part = table.find("n_part");
  const auto triggered = table.find("triggered");
  struct Reading {
    Corrector corrector;
    std::unique_ptr<RawRow<TableReader>> row;
    UnusableRows unusable;
  };
  std::vector<Truth> truths(corrections.size(), {.has_trigger = triggered.has_value()});
  std::vector<Reading> readings;
  for (const Corrections& each : corrections) {
    const Corrections applied = those_that_apply(each, table, truths[readings.size()].warnings);
    const Corrector corrector(applied, with_energy);
    readings.push_back(
        {corrector, std::make_unique<RawRow<TableReader>>(table, corrector.columns(), applied)});
  }
  while (table.next()) {
    const double fired = number_or(table, triggered, 1);
    KnownEvent e{.b = table.number(b),
                 .weight = number_or(table, weight, 1),
                 .n_part = number_or(table, n_part, 0),
                 .triggered = fired != 0};
    if (e.b >= Simulation::largest_b_fm && std::isfinite(e.b)) {
      throw InputError(fmt::format("{}: b is {}, but must be in fm", table.where(), e.b));
    }
    for (std::size_t i = 0; i < readings.size(); ++i) {
      float n_hits = 0;
      float e_sp = 0;
      Status status{};
      readings[i].corrector.apply(readings[i].row->read(), 0, 1, {&n_hits, &e_sp, &status});
      e.n_hits = n_hits;
      e.e_sp = with_energy ? e_sp : 0;
      if (status != Status::not_selected &&
          readings[i].unusable.admit(table, {e.b, e.n_hits, e.e_sp, e.weight, e.n_part, fired})) {
        truths[i].events.push_back(e);
      }
    }
  }
  for (std::size_t i = 0; i < readings.size(); ++i) {
    readings[i].unusable.conclude(table.name(), table.rows(), truths[i].warnings);
    if (triggered || (!table.find("trigger_fired") && !table.find("trigger_accepted"))) continue;
    truths[i].warnings.emplace_back(
        "The truth's trigger masks (trigger_fired, trigger_accepted) were not used: every row "
        "counts as a collision. Give the trigger's decision as the column triggered.");
  }
  return truths;
}

}  // namespace centmon
