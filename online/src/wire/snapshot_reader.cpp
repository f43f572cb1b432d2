#include <algorithm>
#include <cmath>

#include "analysis/run_review.hpp"
#include "config/limit_names.hpp"
#include "monitor/ledger.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

void check_histograms(const v1::Period& period) {
  constexpr std::uint32_t most_bins = 1U << 15U;
  for (const v1::Histogram& histogram : period.histograms()) {
    bool usable = histogram.axes_size() == 1 || histogram.axes_size() == 2;
    int entries = 1;
    for (const v1::Axis& axis : histogram.axes()) {
      usable = usable && axis.bins() > 0 && axis.bins() < most_bins && axis.width() > 0 &&
               std::isfinite(axis.low() + axis.width());
      if (usable) entries *= entries_of(axis);
    }
    const auto fits = [&](int size) { return size == 0 || size == entries; };
    if (!usable || histogram.counts_size() != entries || !fits(histogram.expected_size()) ||
        !fits(histogram.inelastic_size())) {
      throw InputError("a histogram of the snapshot does not fit its axes");
    }
  }
}

Counts read(const google::protobuf::RepeatedField<std::uint64_t>& counts) {
  return {counts.begin(), counts.end()};
}

/// For a snapshot without a review: the alarms that were raised during its run, or stood at its
/// end.
RunReview review_by_history(const v1::Snapshot& in, const RunState& state) {
  RunReview review{.judged = in.run_total().refit().state() >= v1::Refit::STATE_FAILED};
  for (const std::vector<Check>* checks : {&state.history, &state.checks}) {
    for (const Check& check : *checks) {
      // The silence after a run's last event is no fault of the run.
      const bool trailing =
          check.check == "no_data" && std::ranges::none_of(state.sources, [&](const Source& s) {
            return s.last_time > check.since;
          });
      if (!trailing && (checks == &state.checks || check.since > state.sums.start))
        add_alarm(review, check);
    }
  }
  return review;
}

Counters read(const v1::Counters& in) {
  Counters counters{.batches_received = in.batches_received(),
                    .batches_lost = in.batches_lost(),
                    .source_restarts = in.source_restarts(),
                    .events_classified = in.events_classified(),
                    .events_not_finite = in.events_not_finite(),
                    .events_negative = in.events_negative(),
                    .events_outside_model = in.events_outside_model(),
                    .events_late = in.events_late(),
                    .messages_unreadable = in.messages_unreadable(),
                    .messages_unequal_columns = in.messages_unequal_columns(),
                    .messages_too_large = in.messages_too_large(),
                    .batches_duplicate = in.batches_duplicate(),
                    .events_not_selected = in.events_not_selected(),
                    .events_removed = in.events_removed(),
                    .messages_missing_column = in.messages_missing_column(),
                    .missing_column = in.missing_column()};
  Counters entries;
  for (const v1::LedgerEntry& e : in.ledger()) {
    entries.ledger.push_back({e.source(), e.input(), e.judged(), e.rejected(), e.not_selected(),
                              e.late(), e.duplicate(), e.malformed()});
  }
  return counters += entries;
}

/// A snapshot from before there was a ledger has its events under one source, as far as it says
/// where they went.
void add_missing_ledger(v1::Counters& counters) {
  if (!counters.ledger().empty() || counters.events_received() + counters.events_late() == 0)
    return;
  v1::LedgerEntry& entry = *counters.add_ledger();
  entry.set_source(std::string(unknown_source));
  entry.set_arrived(counters.events_received() + counters.events_late());
  entry.set_judged(counters.events_classified());
  entry.set_rejected(counters.events_rejected());
  entry.set_late(counters.events_late());
}

Mute read(const v1::Mute& in) { return {in.check(), in.until(), in.note()}; }

Source read(const v1::Source& in) {
  return {in.name(),      in.input(), in.batches_received(), in.batches_lost(),
          in.last_time(), in.run(),   in.other_run()};
}

Check read(const v1::Check& in) {
  return {
      .check = in.check(),
      .level = v1::Check::Level_IsValid(in.level()) ? static_cast<Level>(in.level()) : Level::bad,
      .message = in.message(),
      .since = in.since(),
      .run = in.run(),
      .mute = in.has_muted() ? std::optional(read(in.muted())) : std::nullopt};
}

std::optional<Estimate> read(bool present, const v1::Estimate& in) {
  return present ? std::optional(Estimate{in.value(), in.error()}) : std::nullopt;
}

TrendPoint read(const v1::TrendPoint& in) {
  return {.start = in.start(),
          .end = in.end(),
          .run = in.run(),
          .spill = in.has_spill() ? std::optional(in.spill()) : std::nullopt,
          .events = in.events(),
          .rate = in.rate(),
          .refit = {.state = v1::Refit::State_IsValid(in.state())
                                 ? static_cast<Refit::State>(in.state())
                                 : Refit::State::failed,
                    .epsilon = read(in.has_epsilon(), in.epsilon()),
                    .alpha_n = read(in.has_alpha_n(), in.alpha_n()),
                    .alpha_e = read(in.has_alpha_e(), in.alpha_e()),
                    .pileup = read(in.has_pileup(), in.pileup())}};
}

template <typename Message>
auto read_all(const google::protobuf::RepeatedPtrField<Message>& messages) {
  std::vector<decltype(read(messages[0]))> all;
  for (const Message& message : messages) all.push_back(read(message));
  return all;
}

MonitorConfig settings_of(const v1::Snapshot& snapshot) {
  const v1::Setup& in = snapshot.setup();
  const v1::Period& total = snapshot.run_total();
  MonitorConfig config{
      .window_seconds = in.window_seconds(),
      .window_events = in.window_events(),
      .follow_drift = in.follows_drift(),
      .outside_epsilon = read(total.has_outside_epsilon(), total.outside_epsilon()),
      .constrain_epsilon = in.constrains_epsilon()};
  for (const v1::Trigger& trigger : in.triggers())
    config.triggers.push_back(
        {trigger.name(), static_cast<int>(trigger.bit()), trigger.prescale()});
  // An older snapshot has only the triggers' names, which is all that adding its sums takes.
  const auto named = [&](const std::string& name, double prescale) {
    if (config.trigger(name) == nullptr)
      config.triggers.push_back({name, static_cast<int>(config.triggers.size()), prescale});
    return name;
  };
  for (const v1::TriggerPair& pair : total.trigger_pairs()) {
    const auto events =
        static_cast<double>(pair.overall().total().empty() ? 0 : pair.overall().total(0));
    const double prescale = events > 0 ? std::max(1.0, pair.reference_unprescaled() / events) : 1;
    config.trigger_pairs.push_back({named(pair.probe(), 1), named(pair.reference(), prescale)});
  }
  if (!in.selected_trigger().empty()) config.selected_trigger = named(in.selected_trigger(), 1);
  for (const v1::CheckLimit& given : in.limits()) {
    for (const auto& [check, limit] : limit_names) {
      if (check == given.check())
        config.limits.*limit = {given.limit().warning(), given.limit().bad()};
    }
  }
  if (!in.limits().empty()) {
    config.limits.significance = in.significance();
    config.limits.clear_after = static_cast<int>(in.clear_after());
    config.least_events = in.least_events();
  }
  return config;
}

const v1::Histogram& required(const v1::Period& period, std::string_view name) {
  const v1::Histogram* histogram = find_histogram(period, name);
  if (histogram == nullptr)
    throw InputError("the snapshot lacks the histogram " + std::string(name));
  return *histogram;
}

const v1::Histogram& observables_of(const v1::Period& period) {
  const v1::Histogram* plane = find_histogram(period, "hits_energy");
  return plane != nullptr ? *plane : required(period, "hits");
}

Sums read(const v1::Period& in, const v1::Setup& setup) {
  Sums sums{.calibration_id = setup.calibration_id(),
            .start = in.start(),
            .end = in.end(),
            .counters = read(in.counters()),
            .class_counts = read(in.class_counts()),
            .hits_energy = read(observables_of(in).counts()),
            .b_per_class = read(required(in, "b_per_class").counts()),
            .centrality = read(required(in, "centrality").counts()),
            .selected_trigger = setup.selected_trigger()};
  for (const v1::TriggerPair& pair : in.trigger_pairs()) {
    sums.pairs.push_back({pair.probe(), pair.reference(), read(pair.against_hits().total()),
                          read(pair.against_hits().passed()),
                          read(pair.against_centrality().total()),
                          read(pair.against_centrality().passed())});
  }
  return sums;
}

}  // namespace

v1::Snapshot parse_snapshot(std::string_view payload) {
  v1::Snapshot snapshot;
  if (!snapshot.ParseFromArray(payload.data(), static_cast<int>(payload.size())) ||
      !snapshot.has_origin() || !snapshot.has_setup() ||
      !std::isfinite(snapshot.time() + snapshot.setup().window_seconds())) {
    throw InputError("the message is not a snapshot");
  }
  for (const v1::Period* period : {&snapshot.window(), &snapshot.run_total(), &snapshot.inherited(),
                                   &snapshot.last_judged()}) {
    check_histograms(*period);
  }
  if (!snapshot.has_state()) {
    for (v1::Counters* counters : {snapshot.mutable_counters(), snapshot.mutable_totals()})
      add_missing_ledger(*counters);
    if (snapshot.has_inherited_counters())
      add_missing_ledger(*snapshot.mutable_inherited_counters());
    if (snapshot.has_run_total())
      add_missing_ledger(*snapshot.mutable_run_total()->mutable_counters());
    if (snapshot.has_inherited())
      add_missing_ledger(*snapshot.mutable_inherited()->mutable_counters());
  }
  return snapshot;
}

std::vector<Mute> parse_mutes(std::string_view payload) {
  v1::Snapshot in;
  if (!in.ParseFromArray(payload.data(), static_cast<int>(payload.size())))
    throw InputError("these are not mutes");
  return read_all(in.mutes());
}

const v1::Period& judged_period(const v1::Snapshot& snapshot) {
  return snapshot.has_last_judged() ? snapshot.last_judged() : snapshot.window();
}

std::vector<std::uint64_t> selected_class_counts(const v1::Period& period) {
  const v1::Histogram* classes = find_histogram(period, "classes");
  return read(classes != nullptr ? classes->counts() : period.class_counts());
}

const v1::Period& period_of(const v1::Snapshot& snapshot, PeriodChoice period) {
  // An archived window has no run total.
  return period == PeriodChoice::run && snapshot.has_run_total() ? snapshot.run_total()
                                                                 : snapshot.window();
}

const v1::Histogram* find_histogram(const v1::Period& period, std::string_view name) {
  const auto found = std::find_if(period.histograms().begin(), period.histograms().end(),
                                  [&](const v1::Histogram& h) { return h.name() == name; });
  return found == period.histograms().end() ? nullptr : &*found;
}

int entries_of(const v1::Axis& axis) {
  return static_cast<int>(axis.bins()) + (axis.overflow() ? 1 : 0);
}

std::string plain_name(const google::protobuf::EnumValueDescriptor& value) {
  std::string name(value.name().substr(value.name().find('_') + 1));
  std::ranges::transform(name, name.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return name;
}

std::string plain_name(v1::Check::Level level) {
  return v1::Check::Level_IsValid(level)
             ? plain_name(*v1::Check::Level_descriptor()->FindValueByNumber(level))
             : "unknown";
}

std::string plain_name(v1::Refit::State state) {
  return v1::Refit::State_IsValid(state)
             ? plain_name(*v1::Refit::State_descriptor()->FindValueByNumber(state))
             : "unknown";
}

RunState parse_run_state(std::string_view payload) {
  const v1::Snapshot in = parse_snapshot(payload);
  if (!in.has_run_total()) throw InputError("this is a single window, not a run's summary");
  const v1::Origin& origin = in.origin();
  RunState state{
      .origin = {.instance = origin.instance(),
                 .sequence = origin.sequence(),
                 .run_serial = origin.run_serial(),
                 .segment = origin.segment(),
                 .predecessors = {origin.predecessors().begin(), origin.predecessors().end()},
                 .windows_closed = origin.windows_closed()},
      .run = in.run(),
      .run_ended = in.run_ended(),
      .incomplete = in.incomplete(),
      .time = in.time(),
      .window_seconds = in.setup().window_seconds(),
      .counters = read(in.counters()),
      .class_counts = read(in.class_counts()),
      .sums = read(in.run_total(), in.setup()),
      .inherited_counters = read(in.inherited_counters()),
      .discarded = in.discarded(),
      .config = settings_of(in),
      .sources = read_all(in.sources()),
      .trend = read_all(in.trend()),
      .spills = read_all(in.spills()),
      .checks = read_all(in.checks()),
      .history = read_all(in.history()),
      .gains = in.gain_n() > 0 && in.gain_e() > 0 ? Gains{in.gain_n(), in.gain_e()} : Gains{},
      .usual_pause = in.usual_pause(),
      .review = {in.review().judged(), read_all(in.review().alarms())}};
  if (!in.has_review()) state.review = review_by_history(in, state);
  if (in.has_inherited()) state.inherited = read(in.inherited(), in.setup());
  return state;
}

Histogram recorded_histogram(std::string_view payload, PeriodChoice period) {
  const v1::Snapshot snapshot = parse_snapshot(payload);
  const v1::Histogram& in = observables_of(period_of(snapshot, period));
  // The overflow is taken as one more bin, and then cut off into `outside`.
  Grid all;
  Grid inside;
  for (int i = 0; i < in.axes_size(); ++i) {
    const v1::Axis& axis = in.axes(i);
    (i == 0 ? all.n_edges : all.e_edges) =
        regular_edges(axis.low(), axis.width(), static_cast<std::size_t>(entries_of(axis)));
    (i == 0 ? inside.n_edges : inside.e_edges) =
        regular_edges(axis.low(), axis.width(), axis.bins());
  }
  return Histogram{.grid = all, .counts = {in.counts().begin(), in.counts().end()}}.rebinned(
      inside);
}

}  // namespace centmon
