#include "cli/replay/replayer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "centmon/core/error.hpp"
#include "centmon/online/time.hpp"
#include "cli/arguments.hpp"

namespace centmon::cli {
namespace {

constexpr std::size_t longest_shift = 1000;

/// Turns a table's rows into what the experiment would record, faults included.
class Detector {
 public:
  Detector(EventFeed& feed, const ReplayPlan& plan)
      : feed_(&feed), plan_(&plan), random_(~plan.seed) {}

  std::optional<FileEvent> next(double seconds, std::uint64_t sent) {
    for (std::size_t lost = 0; std::optional<FileEvent> event = feed_->next(); ++lost) {
      event->triggered = event->triggered || plan_->all_events;
      const auto each_fault = [&](auto suffer) {
        for (const Fault& fault : plan_->faults) {
          const double now = fault.in_events ? static_cast<double>(sent)
                                             : std::fmod(seconds, plan_->story_seconds);
          if (now >= fault.from && now < fault.to) (this->*suffer)(fault, *event);
        }
      };
      each_fault(&Detector::suffer_before_trigger);
      if (record(*event)) {
        if (plan_->faults.empty()) return event;
        recorded_.push_front(*event);
        if (recorded_.size() > longest_shift + 1) recorded_.pop_back();
        each_fault(&Detector::suffer_in_readout);
        return event;
      }
      if (lost > 100 * feed_->kept() + 10'000'000)
        throw InputError("the trigger takes none of the events");
    }
    return std::nullopt;
  }

 private:
  double uniform() { return std::uniform_real_distribution()(random_); }

  void suffer_before_trigger(const Fault& fault, FileEvent& event) {
    if (fault.kind == Fault::Kind::gain_e) {
      event.e_sp *= static_cast<float>(fault.value);
    } else if (fault.kind == Fault::Kind::gain_n) {
      // Hits stay on their steps: rounded at random, so that their mean scales exactly.
      const double step = feed_->hit_step();
      const double scaled = event.n_hits * fault.value;
      event.n_hits =
          static_cast<float>(step > 0 ? step * std::floor(scaled / step + uniform()) : scaled);
    } else if (fault.kind == Fault::Kind::threshold &&
               uniform() * (1 + std::exp(6 * (1 - event.n_hits / fault.value))) > 1) {
      event.triggered = false;
    }
  }

  void suffer_in_readout(const Fault& fault, FileEvent& event) {
    using enum Fault::Kind;
    const auto value = static_cast<float>(fault.value);
    if (fault.kind == dead_n && uniform() < fault.value) event.n_hits = 0;
    if (fault.kind == dead_e && uniform() < fault.value) event.e_sp = 0;
    if (fault.kind == clip_n) event.n_hits = std::min(event.n_hits, value);
    if (fault.kind == clip_e) event.e_sp = std::min(event.e_sp, value);
    if (fault.kind == out_of_step)
      event.n_hits =
          recorded_[std::min(static_cast<std::size_t>(value), recorded_.size() - 1)].n_hits;
    if (fault.kind == pileup && recorded_.size() > 1 && uniform() < fault.value) {
      const FileEvent& other = recorded_[1 + random_() % (recorded_.size() - 1)];
      event.n_hits += other.n_hits;
      event.e_sp += other.e_sp;
    }
  }

  bool record(FileEvent& event) {
    if (plan_->reference_prescale == 0) return event.triggered;
    constexpr std::uint32_t reference = 1U << ReplayPlan::reference_bit;
    const std::uint32_t physics = event.triggered ? 1U << ReplayPlan::physics_bit : 0;
    event.trigger_fired = physics | reference;
    event.trigger_accepted = physics | (random_() % plan_->reference_prescale == 0 ? reference : 0);
    return event.trigger_accepted != 0;
  }

  EventFeed* feed_;
  const ReplayPlan* plan_;
  std::mt19937_64 random_;
  /// The latest events as they were before the readout's faults, newest first.
  std::deque<FileEvent> recorded_;
};

struct Batch {
  std::vector<float> n_hits;
  std::vector<float> e_sp;
  std::vector<std::uint32_t> fired;
  std::vector<std::uint32_t> accepted;
  std::vector<std::uint64_t> event_id;
  std::vector<std::vector<float>> extra;
  std::vector<NamedColumn> named;

  explicit Batch(const std::vector<std::string>& extra_names) : extra(extra_names.size()) {
    for (const std::string& name : extra_names) named.push_back({name});
  }

  void set(std::size_t i, const FileEvent& event) {
    const auto put = [i](auto& column, auto value) {
      if (column.size() <= i) column.resize(i + 1);
      column[i] = value;
    };
    put(n_hits, event.n_hits);
    put(e_sp, event.e_sp);
    put(fired, event.trigger_fired);
    put(accepted, event.trigger_accepted);
    put(event_id, event.event_id);
    for (std::size_t c = 0; c < extra.size(); ++c) {
      put(extra[c], event.extra[c]);
      named[c].values = extra[c].data();
    }
  }
};

}  // namespace

Fault Fault::parse(const std::string& text) {
  const std::vector<std::string> kinds{"gain_n", "gain_e", "threshold",   "dead_n", "dead_e",
                                       "clip_n", "clip_e", "out_of_step", "pileup"};
  const auto [name, rest] = *assignments({text}, kinds, "--fault").begin();
  const auto number = [&](const std::string& part) {
    return number_list(part, "--fault " + text + ":").front();
  };
  const std::size_t at = std::min(rest.find('@'), rest.size());
  Fault fault{.kind = static_cast<Kind>(std::ranges::find(kinds, name) - kinds.begin()),
              .value = number(rest.substr(0, at))};
  if (fault.value < 0) throw InputError("--fault " + text + ": the value must not be negative");
  const bool share =
      fault.kind == Kind::dead_n || fault.kind == Kind::dead_e || fault.kind == Kind::pileup;
  if (share && fault.value > 1) throw InputError("--fault " + text + ": a share is at most 1");
  if (fault.kind == Kind::out_of_step &&
      (fault.value != std::floor(fault.value) || fault.value > longest_shift)) {
    throw InputError(
        fmt::format("--fault {}: give a whole number of events, up to {}", text, longest_shift));
  }
  if (at == rest.size()) return fault;
  std::string span = rest.substr(at + 1);
  fault.in_events = span.ends_with("ev");
  if (fault.in_events) span.resize(span.size() - 2);
  const std::size_t dash = span.find('-');
  fault.from = number(span.substr(0, dash));
  if (dash != std::string::npos) fault.to = number(span.substr(dash + 1));
  return fault;
}

std::uint64_t replay(EventFeed& feed, BatchSender& sender, const ReplayPlan& plan,
                     const StopWait& stopped, const Progress& progress) {
  // At a low rate, smaller batches keep the stream smooth.
  const std::uint64_t batch_size = plan.batch.value_or(
      plan.rate > 0 ? static_cast<std::uint64_t>(std::clamp(plan.rate / 20, 1.0, 256.0)) : 256);
  const bool masks = plan.reference_prescale > 0;
  const double cycle = plan.spill_seconds + plan.pause_seconds;
  const Time start = steady_unix_time();
  const auto elapsed = [&] { return steady_unix_time() - start; };
  const double end = plan.seconds.value_or(INFINITY);

  Detector detector(feed, plan);
  Batch batch(feed.extra_names());
  std::uint64_t sent = 0;
  std::uint64_t sequence = 0;
  double reported = 0;
  for (std::optional<FileEvent> next = detector.next(0, 0);
       next && sent < plan.events.value_or(UINT64_MAX);) {
    double due = plan.rate > 0 ? static_cast<double>(sent) / plan.rate : elapsed();
    EventColumns columns{.run = plan.run.value_or(next->run != 0 ? next->run : 1),
                         .source = plan.source,
                         .sequence = sequence++};
    if (plan.spill_seconds > 0) {
      // With a rate, `due` is time with beam; without one, it is the clock's.
      const double spill =
          std::floor(plan.rate > 0 ? due / plan.spill_seconds : (due + plan.pause_seconds) / cycle);
      due = plan.rate > 0 ? due + spill * plan.pause_seconds : std::max(due, spill * cycle);
      columns.spill = static_cast<std::uint32_t>(spill) + 1;
    } else if (feed.has_spills()) {
      columns.spill = next->spill;
    }
    const double wait = std::min(due, end) - elapsed();
    if (((wait > 0 || sequence % 64 == 0) && stopped(wait)) || std::max(due, elapsed()) >= end)
      break;

    const std::uint64_t most = std::min(batch_size, plan.events.value_or(UINT64_MAX) - sent);
    for (const FileEvent first = *next;
         next && columns.size < most && next->run == first.run && next->spill == first.spill;) {
      batch.set(columns.size++, *next);
      next = detector.next(due, sent + columns.size);
    }
    columns.n_hits = batch.n_hits.data();
    columns.e_sp = feed.has_energy() ? batch.e_sp.data() : nullptr;
    columns.trigger_fired = masks || feed.has_fired() ? batch.fired.data() : nullptr;
    columns.trigger_accepted = masks || feed.has_accepted() ? batch.accepted.data() : nullptr;
    columns.event_id = batch.event_id.data();
    columns.extra = batch.named.data();
    columns.extra_count = batch.named.size();
    while (!sender.send(columns, 0.1)) {
      if (stopped(0) || elapsed() >= end) return sent;
    }
    sent += columns.size;
    if (due - reported >= 5)
      report(progress, fmt::format("sent {} events in {:.0f} s", sent, reported = due));
  }
  return sent;
}

}  // namespace centmon::cli
