#include <algorithm>
#include <cmath>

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

Counters read(const v1::Counters& in) {
  return {.batches_received = in.batches_received(),
          .batches_lost = in.batches_lost(),
          .source_restarts = in.source_restarts(),
          .events_classified = in.events_classified(),
          .events_not_finite = in.events_not_finite(),
          .events_negative = in.events_negative(),
          .events_outside_model = in.events_outside_model(),
          .events_late = in.events_late(),
          .messages_unreadable = in.messages_unreadable(),
          .messages_unequal_columns = in.messages_unequal_columns(),
          .messages_too_large = in.messages_too_large()};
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

Sums read(const v1::Period& in, const std::string& calibration_id) {
  Sums sums{.calibration_id = calibration_id,
            .start = in.start(),
            .end = in.end(),
            .counters = read(in.counters()),
            .class_counts = read(in.class_counts()),
            .hits_energy = read(observables_of(in).counts()),
            .b_per_class = read(required(in, "b_per_class").counts()),
            .centrality = read(required(in, "centrality").counts())};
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
  for (const v1::Period* period :
       {&snapshot.window(), &snapshot.run_total(), &snapshot.inherited()}) {
    check_histograms(*period);
  }
  return snapshot;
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
  std::string name = value.name().substr(value.name().find('_') + 1);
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
      .sums = read(in.run_total(), in.setup().calibration_id()),
      .inherited_counters = read(in.inherited_counters()),
      .discarded = in.discarded()};
  if (in.has_inherited()) state.inherited = read(in.inherited(), in.setup().calibration_id());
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
