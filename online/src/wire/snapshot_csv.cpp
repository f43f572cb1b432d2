#include <fmt/core.h>

#include <cmath>

#include "centmon/core/text.hpp"
#include "wire/snapshot_message.hpp"
#include "wire/text_fields.hpp"

namespace centmon {
namespace {

/// For both `Refit` and `TrendPoint`.
template <typename Fit>
std::string fit_fields(const Fit& fit) {
  const auto pair = [](bool present, const v1::Estimate& e) {
    return present ? fmt::format("{:.6g},{:.3g}", e.value(), e.error()) : ",";
  };
  return fmt::format("{},{},{},{}", plain_name(fit.state()), pair(fit.has_epsilon(), fit.epsilon()),
                     pair(fit.has_alpha_n(), fit.alpha_n()),
                     pair(fit.has_alpha_e(), fit.alpha_e()));
}

std::string efficiency_fields(double value, double error, bool extrapolated = false) {
  const char* state = std::isnan(value) ? "no_data" : "ok";
  return fmt::format("{},{},,,,", extrapolated ? "extrapolated" : state,
                     std::isnan(value) ? "," : fmt::format("{:.6g},{:.3g}", value, error));
}

}  // namespace

std::string snapshot_csv(std::string_view payload) {
  const v1::Snapshot snapshot = parse_snapshot(payload);
  std::string csv =
      "run,period,name,start,end,events,state,epsilon,epsilon_error,alpha_n,alpha_n_error,alpha_e,"
      "alpha_e_error\n";
  const auto row = [&](const char* kind, const std::string& name, const auto& span,
                       std::uint64_t events, const std::string& rest) {
    csv += fmt::format("{},{},{},{:.3f},{:.3f},{},{}\n", snapshot.run(), kind, name, span.start(),
                       span.end(), events, rest);
  };
  const v1::Period& total = period_of(snapshot, PeriodChoice::run);
  row(snapshot.has_run_total() ? "run" : "window", "", total, total.events(),
      fit_fields(total.refit()));
  const std::vector<std::uint64_t> counts = selected_class_counts(total);
  const int classes = std::min({static_cast<int>(counts.size()), total.class_efficiencies_size(),
                                snapshot.setup().classes_size()});
  for (int k = 0; k < classes; ++k) {
    const v1::ClassSummary& c = snapshot.setup().classes(k);
    row("class", fmt::format("{:g} to {:g}%", c.from_percent(), c.to_percent()), total,
        counts[static_cast<std::size_t>(k)],
        efficiency_fields(total.class_efficiencies(k).value(), total.class_efficiencies(k).error(),
                          c.extrapolated()));
  }
  for (const v1::TriggerPair& pair : total.trigger_pairs()) {
    const v1::Proportions& all = pair.overall();
    if (all.total().empty() || all.efficiency().empty() || all.low().empty() || all.high().empty())
      continue;
    row("masks", text_field(pair.probe() + " over " + pair.reference()), total, all.total(0),
        efficiency_fields(all.efficiency(0), (all.high(0) - all.low(0)) / 2));
  }
  for (const auto* points : {&snapshot.trend(), &snapshot.spills()}) {
    for (const v1::TrendPoint& point : *points) {
      if (point.run() != snapshot.run()) continue;
      row(point.has_spill() ? "spill" : "window",
          point.has_spill() ? std::to_string(point.spill()) : "", point, point.events(),
          fit_fields(point));
    }
  }
  return csv;
}

std::string histogram_csv(std::string_view payload, PeriodChoice period, const std::string& name) {
  const v1::Snapshot snapshot = parse_snapshot(payload);
  const v1::Histogram* histogram = find_histogram(period_of(snapshot, period), name);
  if (histogram == nullptr) {
    std::string names;
    for (const v1::Histogram& h : period_of(snapshot, period).histograms())
      names += " " + printable(h.name());
    throw InputError("there is no histogram '" + printable(name) + "'; there are:" + names);
  }
  const auto edges = [](const v1::Axis& axis, int i) {
    return fmt::format("{:.10g},{:.10g}", axis.low() + i * axis.width(),
                       axis.low() + (i + 1) * axis.width());
  };
  const bool plane = histogram->axes_size() == 2;
  const int rows = plane ? entries_of(histogram->axes(1)) : 1;
  std::string csv =
      plane ? "x_low,x_high,y_low,y_high,count,expected\n" : "low,high,count,expected\n";
  for (int bin = 0; bin < histogram->counts_size(); ++bin) {
    csv += edges(histogram->axes(0), bin / rows);
    if (plane) csv += "," + edges(histogram->axes(1), bin % rows);
    csv += fmt::format(
        ",{},{}\n", histogram->counts(bin),
        histogram->expected().empty() ? "" : fmt::format("{:.5g}", histogram->expected(bin)));
  }
  return csv;
}

}  // namespace centmon
