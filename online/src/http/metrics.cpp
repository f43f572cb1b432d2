#include <fmt/core.h>
#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <algorithm>

#include "centmon/core/text.hpp"
#include "centmon/core/version.hpp"
#include "http/formats.hpp"
#include "monitor/ledger.hpp"

namespace centmon {
namespace {

using Labels = std::vector<prometheus::ClientMetric::Label>;

class Metrics {
 public:
  /// By Prometheus's custom, a name that ends in "_total" is a counter.
  template <typename Number>
  void add(const std::string& name, const char* help, Number value, Labels labels = {}) {
    auto family = std::ranges::find(families_, "centmon_" + name, &prometheus::MetricFamily::name);
    if (family == families_.end()) {
      using enum prometheus::MetricType;
      family = families_.insert(
          family, {"centmon_" + name, help, name.ends_with("_total") ? Counter : Gauge});
    }
    for (auto& label : labels) label.value = valid_utf8(label.value);
    // Two names may differ only in bytes that are not UTF-8, and a series must not appear twice.
    if (std::ranges::count(family->metric, labels, &prometheus::ClientMetric::label) > 0) return;
    const auto number = static_cast<double>(value);
    family->metric.push_back({.label = std::move(labels), .counter = {number}, .gauge = {number}});
  }

  [[nodiscard]] std::string text() const {
    return prometheus::TextSerializer().Serialize(families_);
  }

 private:
  std::vector<prometheus::MetricFamily> families_;
};

/// Since the daemon started, so that they never fall when a run ends.
void add_counters(const Counters& c, Metrics& m) {
  m.add("events_received_total", "Events classified or rejected.", c.events_received());
  m.add("events_classified_total", "Events that got a class.", c.events_classified);
  for (const auto& [reason, count] : {std::pair{"not_finite", c.events_not_finite},
                                      {"negative", c.events_negative},
                                      {"outside_model", c.events_outside_model},
                                      {"not_selected", c.events_not_selected}}) {
    m.add("events_rejected_total", "Events that got no class.", count, {{"reason", reason}});
  }
  m.add("events_late_total", "Events of another run than the stream's.", c.events_late);
  m.add("batches_received_total", "Batches that arrived.", c.batches_received);
  m.add("batches_lost_total", "Batches missing from the sequence numbers.", c.batches_lost);
  m.add("batches_duplicate_total", "Batches that had come before.", c.batches_duplicate);
  m.add("events_arrived_total", "All events, whatever became of them.", c.ledger_total().arrived());
  for (const LedgerEntry& entry : c.ledger) {
    for (const LedgerColumn& column : ledger_columns) {
      m.add("ledger_events_total", "Where one sender's events went.", entry.*column.count,
            {{"source", entry.source},
             {"input", std::to_string(entry.input)},
             {"fate", column.name}});
    }
  }
  m.add("source_restarts_total", "Times that a sender began to number anew.", c.source_restarts);
  for (const auto& [reason, count] : {std::pair{"unreadable", c.messages_unreadable},
                                      {"unequal_columns", c.messages_unequal_columns},
                                      {"too_large", c.messages_too_large},
                                      {"missing_column", c.messages_missing_column}}) {
    m.add("messages_malformed_total", "Messages that could not be used.", count,
          {{"reason", reason}});
  }
}

void add_fit(const char* period, const Refit& fit, Metrics& m) {
  const auto estimate = [&](const std::string& name, const char* help,
                            const std::optional<Estimate>& e) {
    if (!e) return;
    m.add(name, help, e->value, {{"period", period}});
    m.add(name + "_error", "Its statistical error.", e->error, {{"period", period}});
  };
  estimate("epsilon", "The trigger's efficiency, from the fit.", fit.epsilon);
  estimate("alpha_n", "The scale of the hits, from the fit.", fit.alpha_n);
  estimate("alpha_e", "The scale of the energy, from the fit.", fit.alpha_e);
  estimate("pileup", "The share of events that are two collisions, from the fit.", fit.pileup);
}

void add_masks(const char* name, const Period& period, Metrics& m) {
  for (const TriggerPair& pair : period.trigger_pairs) {
    if (pair.overall.total[0] == 0) continue;
    m.add("mask_efficiency", "The share of the reference's events in which the probe fired.",
          pair.overall.efficiency[0],
          {{"period", name}, {"probe", pair.probe}, {"reference", pair.reference}});
  }
}

}  // namespace

std::string prometheus_text(const Snapshot& s) {
  Metrics m;
  const Calibration& calibration = s.setup->calibration();
  m.add("info", "The program's version and the calibration in use.", 1,
        {{"version", std::string(version())}, {"calibration", calibration.id}});
  m.add("snapshot_timestamp_seconds", "When these values were taken.", s.time);
  m.add("window_seconds", "The longest time between snapshots.", s.setup->config.window_seconds);
  m.add("run_number", "The current run.", s.run);
  m.add("run_events", "Events received in the current run.", s.counters.events_received());
  m.add("paused", "1 in a pause between spills.", s.paused ? 1 : 0);
  m.add("events_pending", "Events that wait until it is clear which run goes on.",
        s.events_pending);
  add_counters(s.totals, m);
  for (const Source& source : s.sources) {
    const Labels labels{{"source", source.name}, {"input", std::to_string(source.input)}};
    m.add("source_batches_received_total", "Batches that arrived from one sender.",
          source.batches_received, labels);
    m.add("source_batches_lost_total", "Batches missing from one sender.", source.batches_lost,
          labels);
    m.add("source_last_batch_timestamp_seconds", "When a sender was last heard.", source.last_time,
          labels);
  }
  for (std::size_t k = 0; k < std::min(s.class_counts.size(), s.setup->binning.classes.bins); ++k) {
    const CentralityClass& c = calibration.classes.classes[k];
    m.add("run_class_events", "The current run's events in a centrality class.", s.class_counts[k],
          {{"class", std::to_string(k)},
           {"percent", fmt::format("{:g}-{:g}", c.from_percent, c.to_percent)}});
  }
  for (const Check& check : s.checks) {
    m.add("check_level", "0 nothing to judge, 1 good, 2 warning, 3 bad.",
          static_cast<int>(check.level), {{"check", check.check}});
    m.add("check_muted", "1 while a check is muted.", check.mute ? 1 : 0, {{"check", check.check}});
  }
  // The trend, not the window: it also has the fits of small windows, pooled.
  if (!s.trend.empty() && s.trend.back().run == s.run) add_fit("window", s.trend.back().refit, m);
  const Period& judged = s.last_judged ? *s.last_judged : s.window;
  if (judged.refit.state >= Refit::State::failed) {
    add_fit("last_judged", judged.refit, m);
    m.add("last_judged_timestamp_seconds", "When the last judged window ended.", judged.end);
  }
  add_fit("run", s.run_total.refit, m);
  add_fit("calibration", s.baseline, m);
  add_masks("window", s.window, m);
  add_masks("run", s.run_total, m);
  return m.text();
}

}  // namespace centmon
