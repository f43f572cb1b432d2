#include "centmon/core/text.hpp"
#include "config/limit_names.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

template <typename Number>
void write(const std::vector<Number>& values, google::protobuf::RepeatedField<Number>* out) {
  out->Assign(values.begin(), values.end());
}

void write(Estimate estimate, v1::Estimate* out) {
  out->set_value(estimate.value);
  out->set_error(estimate.error);
}

void write(Limit limit, v1::Limit* out) {
  out->set_warning(limit.warning);
  out->set_bad(limit.bad);
}

void write(const LedgerEntry& entry, v1::LedgerEntry* out) {
  out->set_source(valid_utf8(entry.source));
  out->set_input(entry.input);
  out->set_arrived(entry.arrived());
  out->set_judged(entry.judged);
  out->set_rejected(entry.rejected);
  out->set_not_selected(entry.not_selected);
  out->set_late(entry.late);
  out->set_duplicate(entry.duplicate);
  out->set_malformed(entry.malformed);
}

void write(const Counters& c, v1::Counters* out) {
  out->set_batches_received(c.batches_received);
  out->set_batches_lost(c.batches_lost);
  out->set_source_restarts(c.source_restarts);
  out->set_events_received(c.events_received());
  out->set_events_classified(c.events_classified);
  out->set_events_rejected(c.events_rejected());
  out->set_events_not_finite(c.events_not_finite);
  out->set_events_negative(c.events_negative);
  out->set_events_outside_model(c.events_outside_model);
  out->set_events_late(c.events_late);
  out->set_messages_malformed(c.messages_malformed());
  out->set_messages_unreadable(c.messages_unreadable);
  out->set_messages_unequal_columns(c.messages_unequal_columns);
  out->set_messages_too_large(c.messages_too_large);
  out->set_batches_duplicate(c.batches_duplicate);
  out->set_events_not_selected(c.events_not_selected);
  out->set_events_removed(c.events_removed);
  out->set_messages_missing_column(c.messages_missing_column);
  out->set_missing_column(valid_utf8(c.missing_column));
  for (const LedgerEntry& entry : c.ledger) {
    if (entry.arrived() > 0) write(entry, out->add_ledger());
  }
}

void write(const Axis& axis, v1::Axis* out) {
  out->set_title(axis.title);
  out->set_unit(axis.unit);
  out->set_low(axis.low);
  out->set_width(axis.width);
  out->set_bins(static_cast<std::uint32_t>(axis.bins));
  out->set_overflow(axis.overflow);
}

void write(const MonitorHistogram& histogram, v1::Histogram* out) {
  out->set_name(histogram.name);
  for (const Axis& axis : histogram.axes) write(axis, out->add_axes());
  write(histogram.counts, out->mutable_counts());
  write(histogram.expected, out->mutable_expected());
  write(histogram.inelastic, out->mutable_inelastic());
}

/// For both `Refit` and `TrendPoint`.
template <typename Message>
void write_estimates(const Refit& refit, Message* out) {
  out->set_state(static_cast<v1::Refit::State>(refit.state));
  if (refit.epsilon) write(*refit.epsilon, out->mutable_epsilon());
  if (refit.alpha_n) write(*refit.alpha_n, out->mutable_alpha_n());
  if (refit.alpha_e) write(*refit.alpha_e, out->mutable_alpha_e());
  if (refit.pileup) write(*refit.pileup, out->mutable_pileup());
}

void write(const Refit& refit, v1::Refit* out) {
  write_estimates(refit, out);
  out->set_anchor(refit.anchor);
  out->set_efficiency_at_anchor(refit.efficiency_at_anchor);
  out->set_chi2(refit.chi2);
  out->set_ndf(refit.ndf);
  out->set_misplaced_share(refit.misplaced_share);
}

void write(const TurnOn& curve, v1::TurnOn* out) {
  out->set_name(curve.name);
  write(curve.axis, out->mutable_axis());
  write(curve.efficiency, out->mutable_efficiency());
  write(curve.error, out->mutable_error());
  if (curve.at_50) out->set_at_50(*curve.at_50);
  if (curve.at_95) out->set_at_95(*curve.at_95);
}

void write(const Proportions& p, v1::Proportions* out) {
  write(p.axis, out->mutable_axis());
  write(p.passed, out->mutable_passed());
  write(p.total, out->mutable_total());
  write(p.efficiency, out->mutable_efficiency());
  write(p.low, out->mutable_low());
  write(p.high, out->mutable_high());
}

void write(const TriggerPair& pair, v1::TriggerPair* out) {
  out->set_probe(pair.probe);
  out->set_reference(pair.reference);
  write(pair.overall, out->mutable_overall());
  write(pair.against_hits, out->mutable_against_hits());
  write(pair.against_centrality, out->mutable_against_centrality());
  out->set_reference_unprescaled(pair.reference_unprescaled);
  if (pair.pull) out->set_pull(*pair.pull);
}

void write(const Period& period, v1::Period* out) {
  out->set_start(period.start);
  out->set_end(period.end);
  write(period.counters, out->mutable_counters());
  out->set_events(period.events);
  out->set_run(period.run);
  write(period.class_counts, out->mutable_class_counts());
  for (const MonitorHistogram& histogram : period.histograms)
    write(histogram, out->add_histograms());
  write(period.refit, out->mutable_refit());
  for (const TurnOn& curve : period.turn_ons) write(curve, out->add_turn_ons());
  for (const Estimate& e : period.class_efficiencies) write(e, out->add_class_efficiencies());
  for (const TriggerPair& pair : period.trigger_pairs) write(pair, out->add_trigger_pairs());
  if (period.outside_epsilon) write(*period.outside_epsilon, out->mutable_outside_epsilon());
  if (period.outside_pull) out->set_outside_pull(*period.outside_pull);
}

void write(const TrendPoint& point, v1::TrendPoint* out) {
  out->set_start(point.start);
  out->set_end(point.end);
  out->set_run(point.run);
  if (point.spill) out->set_spill(*point.spill);
  out->set_events(point.events);
  out->set_rate(point.rate);
  write_estimates(point.refit, out);
}

void write(const Mute& mute, v1::Mute* out) {
  out->set_check(mute.check);
  out->set_until(mute.until);
  out->set_note(valid_utf8(mute.note));
}

void write(const Check& check, v1::Check* out) {
  out->set_check(check.check);
  out->set_level(static_cast<v1::Check::Level>(check.level));
  out->set_message(valid_utf8(check.message));
  out->set_since(check.since);
  out->set_run(check.run);
  if (check.mute) write(*check.mute, out->mutable_muted());
}

void write(const Source& source, v1::Source* out) {
  out->set_name(valid_utf8(source.name));
  out->set_input(source.input);
  out->set_batches_received(source.batches_received);
  out->set_batches_lost(source.batches_lost);
  out->set_last_time(source.last_time);
  out->set_run(source.run);
  out->set_other_run(source.other_run);
}

void write(const Origin& origin, v1::Origin* out) {
  out->set_instance(origin.instance);
  out->set_sequence(origin.sequence);
  out->set_run_serial(origin.run_serial);
  out->set_segment(origin.segment);
  for (const std::string& instance : origin.predecessors) out->add_predecessors(instance);
  out->set_windows_closed(origin.windows_closed);
}

void write(const Setup& setup, const Refit& baseline, v1::Setup* out) {
  const Calibration& calibration = setup.calibration();
  const Response& response = calibration.model.response;
  out->set_calibration_id(calibration.id);
  out->set_anchor(calibration.fit.anchor);
  out->set_epsilon(baseline.epsilon ? baseline.epsilon->value
                                    : calibration.fit.parameter("epsilon").value);
  out->set_alpha_n(baseline.alpha_n ? baseline.alpha_n->value : response.alpha_n);
  if (calibration.model.has_energy())
    out->set_alpha_e(baseline.alpha_e ? baseline.alpha_e->value : response.alpha_e);
  for (const CentralityClass& c : calibration.classes.classes) {
    v1::ClassSummary* added = out->add_classes();
    added->set_from_percent(c.from_percent);
    added->set_to_percent(c.to_percent);
    added->set_b_mean(c.b_mean);
    added->set_b_sigma(c.b_sigma);
    added->set_extrapolated(c.extrapolated);
  }
  const MonitorConfig& config = setup.config;
  out->set_window_seconds(config.window_seconds);
  out->set_window_events(config.window_events);
  write(config.limits.gain_n, out->mutable_gain_n_limit());
  write(config.limits.gain_e, out->mutable_gain_e_limit());
  write(config.limits.efficiency, out->mutable_efficiency_limit());
  out->set_follows_drift(config.follow_drift);
  if (const Trigger* selection = config.selection()) out->set_selected_trigger(selection->name);
  if (calibration.pileup)
    out->set_pileup(baseline.pileup ? baseline.pileup->value : calibration.pileup->fraction);
  for (const Trigger& trigger : config.triggers) {
    v1::Trigger* added = out->add_triggers();
    added->set_name(trigger.name);
    added->set_bit(static_cast<std::uint32_t>(trigger.bit));
    added->set_prescale(trigger.prescale);
  }
  for (const auto& [check, limit] : limit_names) {
    v1::CheckLimit* added = out->add_limits();
    added->set_check(std::string(check));
    write(config.limits.*limit, added->mutable_limit());
  }
  out->set_significance(config.limits.significance);
  out->set_clear_after(static_cast<std::uint32_t>(config.limits.clear_after));
  out->set_least_events(config.least_events);
  out->set_constrains_epsilon(config.constrain_epsilon);
  out->set_corrects(!calibration.corrections.empty());
  if (!calibration.corrections.where.empty()) {
    out->set_selection(calibration.corrections.where);
    out->set_selected_share(calibration.corrections.selected_share);
  }
}

}  // namespace

std::string serialize_snapshot(const Snapshot& snapshot) {
  v1::Snapshot out;
  write(snapshot.origin, out.mutable_origin());
  out.set_time(snapshot.time);
  out.set_run(snapshot.run);
  out.set_discarded(snapshot.discarded);
  out.set_run_ended(snapshot.run_ended);
  out.set_incomplete(snapshot.incomplete);
  write(*snapshot.setup, snapshot.baseline, out.mutable_setup());
  // A merger without triggers of its own has its daemons' selection.
  if (!snapshot.run_total.selected_trigger.empty())
    out.mutable_setup()->set_selected_trigger(snapshot.run_total.selected_trigger);
  write(snapshot.counters, out.mutable_counters());
  write(snapshot.totals, out.mutable_totals());
  write(snapshot.class_counts, out.mutable_class_counts());
  for (const Source& source : snapshot.sources) write(source, out.add_sources());
  write(snapshot.window, out.mutable_window());
  write(snapshot.run_total, out.mutable_run_total());
  if (snapshot.inherited) write(*snapshot.inherited, out.mutable_inherited());
  if (!snapshot.origin.predecessors.empty())
    write(snapshot.inherited_counters, out.mutable_inherited_counters());
  for (const TrendPoint& point : snapshot.trend) write(point, out.add_trend());
  for (const TrendPoint& point : snapshot.spills) write(point, out.add_spills());
  for (const Check& check : snapshot.checks) write(check, out.add_checks());
  for (const Check& check : snapshot.history) write(check, out.add_history());
  out.set_gain_n(snapshot.gains.n);
  out.set_gain_e(snapshot.gains.e);
  out.set_state(static_cast<v1::Snapshot::Health>(snapshot.health()));
  out.set_events_pending(snapshot.events_pending);
  out.set_paused(snapshot.paused);
  out.set_usual_pause(snapshot.usual_pause);
  if (snapshot.last_selected) out.set_last_selected(*snapshot.last_selected);
  if (snapshot.last_judged) write(*snapshot.last_judged, out.mutable_last_judged());
  for (const Mute& mute : snapshot.mutes) write(mute, out.add_mutes());
  if (const RunConstants* run =
          snapshot.setup->calibration().corrections.constants_for(snapshot.run);
      run != nullptr && snapshot.run != 0) {
    out.mutable_run_gains()->set_run(run->run);
    out.mutable_run_gains()->set_gain_n(run->gain_n.value);
    out.mutable_run_gains()->set_gain_e(run->gain_e.value);
  }
  out.mutable_review()->set_judged(snapshot.review.judged);
  for (const Check& check : snapshot.review.alarms)
    write(check, out.mutable_review()->add_alarms());
  return out.SerializeAsString();
}

std::string serialize_mutes(const std::vector<Mute>& mutes) {
  v1::Snapshot out;
  for (const Mute& mute : mutes) write(mute, out.add_mutes());
  return out.SerializeAsString();
}

}  // namespace centmon
