// Random runs through the Monitor, beside a model that only counts what was sent.

#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <set>

#include "centmon/offline/calibrate.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "online/stream.hpp"
#include "support/catch.hpp"

namespace centmon {
namespace {

constexpr int ticks_per_second = 5;
constexpr int run_ticks = 44 * ticks_per_second;
constexpr int change_tick = 3 * ticks_per_second;
constexpr double window_seconds = 3;
constexpr std::uint32_t physics = 1;
constexpr std::uint32_t pedestal = 2;
constexpr std::uint32_t first_run = 8120;

const MonitorConfig settings{
    .window_seconds = window_seconds, .triggers = {{"physics", 0}}, .selected_trigger = "physics"};

/// With the hits alone, since its fits are quick.
const Classifier& classifier() {
  static const Classifier made{parse_calibration(
      serialize_calibration(
          calibrate({read_simulation(test::source_path("tools/sample/jam_sim.csv.gz"), false, {})},
                    read_data(test::source_path("tools/sample/jam_data.csv.gz"),
                              {.energy = DataOptions::Energy::ignored}, {}),
                    {.anchor = 70})),
      "")};
  return made;
}

const std::vector<float>& recorded_hits() {
  static const std::vector<float> hits = [] {
    std::mt19937_64 random(1);
    return test::record(random, 200'000).n_hits;
  }();
  return hits;
}

enum class Fault : std::uint8_t {
  none,
  bit_moves,
  bit_flickers,
  most_malformed,
  left_behind,
  falls_silent,
  stray_sender,
  all_twice,
};

struct Sender {
  std::string name;
  std::size_t size;
  int lag_ticks;
  std::uint64_t sequence = 0;
};

class Box {
 public:
  explicit Box(unsigned seed) : random_(seed) {
    for (int i = draw(1, 3); i > 0; --i)
      senders_.push_back(
          {fmt::format("s{}", i), static_cast<std::size_t>(draw(40, 200)), draw(0, 3)});
    if (chance(0.5)) fault_ = static_cast<Fault>(draw(1, 7));
    if (senders_.size() == 1 && (fault_ == Fault::left_behind || fault_ == Fault::falls_silent))
      fault_ = Fault::none;
    fault_tick_ = fault_ == Fault::left_behind ? change_tick : draw(8, 14) * ticks_per_second;
    masks_ = chance(0.5) || fault_ == Fault::bit_moves || fault_ == Fault::bit_flickers;
    if (chance(0.5)) pause_ticks_ = draw(1, 6) * ticks_per_second;
    spill_numbers_ = pause_ticks_ > 0 && chance(0.5) ? draw(2, 5) : 0;
    run_ = chance(0.3) ? 12 : first_run + 1;
    const auto moments = [&](int most, int from) {
      std::set<int> ticks;
      for (int i = draw(0, most); i > 0; --i) ticks.insert(draw(from, run_ticks - 1));
      return ticks;
    };
    strays_ = moments(2, 8 * ticks_per_second);
    duplicates_ = moments(2, 0);
    reloads_ = moments(1, 0);
    // Of two numbers that both go on, a new process may well take the other.
    if (fault_ != Fault::left_behind) restarts_ = moments(1, 9 * ticks_per_second);
  }

  void play() {
    INFO(fmt::format("fault {} at tick {}, pauses of {} ticks, run {}", static_cast<int>(fault_),
                     fault_tick_, pause_ticks_, run_));
    INFO(fmt::format("strays at {}, reloads at {}, restarts at {}", strays_, reloads_, restarts_));
    for (; tick_ < run_ticks || !is_sound(tick_ - 1) || started_tick_ == tick_ - 1; ++tick_) {
      if (strays_.contains(tick_)) send(pick(), chance(0.5) ? 1 : run_ + 1, draw(1, 5), physics);
      for (Sender& sender : senders_) take_turn(sender);
      if (has_beam(tick_) && fault_ == Fault::stray_sender && tick_ >= fault_tick_)
        send(stray_sender_, 8000, 2, physics);
      if (reloads_.contains(tick_)) monitor_.reload(classifier(), settings, now());
      restart_due_ = restart_due_ || restarts_.contains(tick_);
      if (restart_due_ && is_sound(tick_)) restart();
      look(now() + 0.1);
    }
    monitor_.end_run(now());
    look(now());
    check_ledger();
  }

 private:
  int draw(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool chance(double probability) { return draw(0, 999) < 1000 * probability; }
  Sender& pick() { return senders_[draw(0, static_cast<int>(senders_.size()) - 1)]; }
  [[nodiscard]] Time now() const { return 1000 + 1.0 * tick_ / ticks_per_second; }
  [[nodiscard]] int cycle_ticks() const { return 4 * ticks_per_second + pause_ticks_; }
  [[nodiscard]] bool has_beam(int tick) const {
    return tick % cycle_ticks() < 4 * ticks_per_second;
  }

  /// Whether the run goes on at this tick, whatever the fault. A stray that has the last word
  /// before a stop is a run.
  [[nodiscard]] bool is_sound(int tick) const { return has_beam(tick) && tick % 4 == 0; }

  void take_turn(Sender& sender) {
    const Fault fault = tick_ >= fault_tick_ ? fault_ : Fault::none;
    const bool last = &sender == &senders_.back();
    if (fault == Fault::falls_silent && last) return;
    const bool behind =
        tick_ < change_tick + sender.lag_ticks || (fault == Fault::left_behind && last);
    const std::uint32_t run = behind ? first_run : run_;
    if (masks_ && has_beam(tick_) == (tick_ % 2 == 0)) send(sender, run, 3, pedestal);
    if (!has_beam(tick_)) return;
    const bool mostly = tick_ % 4 != 0;
    const bool moved = fault == Fault::bit_moves || (fault == Fault::bit_flickers && mostly);
    send(sender, run, sender.size, moved ? 4 : physics, fault == Fault::most_malformed && mostly,
         fault == Fault::all_twice || (last && duplicates_.contains(tick_)));
  }

  void send(Sender& sender, std::uint32_t run, std::size_t size, std::uint32_t mask,
            bool malformed = false, bool twice = false) {
    static const std::vector<float> zeros(200);
    const std::vector<std::uint32_t> masks(size, mask);
    const float* const hits = mask == pedestal ? zeros.data() : &recorded_hits()[draw(0, 199'000)];
    EventColumns batch{.size = size,
                       .n_hits = malformed ? nullptr : hits,
                       .trigger_accepted = masks_ ? masks.data() : nullptr,
                       .run = run,
                       .source = sender.name,
                       .sequence = ++sender.sequence};
    if (spill_numbers_ > 0) batch.spill = tick_ / cycle_ticks() % spill_numbers_;
    twice = twice && !malformed;
    for (int i = 0; i < (twice ? 2 : 1); ++i) monitor_.add(batch, now());

    LedgerEntry& sent = sent_[sender.name];
    sent.duplicate += twice ? size : 0;
    if (malformed) {
      sent.malformed += size;
    } else if (run != run_) {
      sent.late += size;
    } else {
      (mask == physics ? sent.judged : sent.not_selected) += size;
    }
  }

  /// As a daemon that is stopped, and resumes from its archive.
  void restart() {
    restart_due_ = false;
    monitor_.end_segment(now());
    look(now());
    monitor_ = Monitor(classifier(), settings, now());
    monitor_.resume(parse_run_state(serialize_snapshot(latest_)));
    started_tick_ = tick_;
    earlier_totals_ += latest_.totals;
  }

  void look(Time time) {
    for (Snapshot& s : monitor_.poll(time)) {
      const std::vector<std::string> alarms = test::alarms(s);
      if (fault_ == Fault::none && !alarms.empty()) FAIL(test::message(s, alarms[0]));
      const double allowed = std::max(10.0, 1.5 * pause_ticks_ / ticks_per_second);
      const double lasted = 1.0 * (tick_ - std::max(fault_tick_, started_tick_)) / ticks_per_second;
      if (fault_ != Fault::none && lasted > allowed + 3 * window_seconds) {
        ++blind_windows;
        if (s.health() == Health::good) FAIL("ALL WELL, " << lasted << " s into a fault");
      }
      const Origin& origin = s.origin;
      latest_ = s;
      summaries_[fmt::format("run-{}/summary-{}-{}-{}.pb", s.run, origin.instance,
                             origin.run_serial, origin.segment)] = std::move(s);
    }
  }

  [[nodiscard]] std::map<std::uint32_t, RunState> exported() const {
    const test::Folder archive;
    std::set<std::uint32_t> runs;
    for (const auto& [name, summary] : summaries_) {
      if (summary.counters.events_received() == 0) continue;
      std::filesystem::create_directories(archive / fmt::format("run-{}", summary.run));
      save_snapshot(serialize_snapshot(summary), archive / name);
      runs.insert(summary.run);
    }
    for (const auto& [name, summary] : summaries_) {
      if (summary.discarded) runs.erase(summary.run);
    }
    save_calibration(classifier().calibration(),
                     archive / ("calibration-" + classifier().calibration().id + ".pb"));
    std::map<std::uint32_t, RunState> states;
    for (const std::uint32_t run : runs)
      states[run] = parse_run_state(export_run(archive / "", run));
    return states;
  }

  void check_ledger() {
    earlier_totals_ += latest_.totals;
    std::map<std::uint32_t, RunState> runs = exported();
    Counters all_runs;
    for (const auto& [run, state] : runs) all_runs += state.counters;
    const auto entry = [](const Counters& counters, const std::string& name) {
      const auto found = std::ranges::find(counters.ledger, name, &LedgerEntry::source);
      return found != counters.ledger.end() ? *found : LedgerEntry{};
    };
    for (const auto& [name, sent] : sent_) {
      CAPTURE(name);
      for (const Counters* counters : {&earlier_totals_, &all_runs}) {
        REQUIRE(entry(*counters, name).arrived() == sent.arrived());
        REQUIRE(entry(*counters, name).duplicate == sent.duplicate);
        REQUIRE(entry(*counters, name).malformed == sent.malformed);
      }
      // If the many are left behind, the stream stays in their run.
      if (fault_ == Fault::left_behind) continue;
      for (const Counters* counters : {&latest_.counters, &runs[run_].counters}) {
        const LedgerEntry counted = entry(*counters, name);
        REQUIRE(counted.judged + counted.rejected == sent.judged);
        REQUIRE(counted.not_selected == sent.not_selected);
      }
    }
    if (fault_ == Fault::left_behind) return;
    const LedgerEntry total = runs[run_].counters.ledger_total();
    // A stray that comes before all else after a restart cannot be told from a run.
    REQUIRE(runs.size() <= 2 + restarts_.size() * strays_.size());
    REQUIRE(runs[run_].sums.events() == total.judged + total.rejected);
  }

  std::mt19937_64 random_;
  std::vector<Sender> senders_;
  Sender stray_sender_{"old", 2, 0};
  Fault fault_ = Fault::none;
  int fault_tick_ = 0;
  bool masks_ = false;
  int pause_ticks_ = 0;
  int spill_numbers_ = 0;
  std::uint32_t run_ = 0;
  std::set<int> strays_;
  std::set<int> duplicates_;
  std::set<int> reloads_;
  std::set<int> restarts_;

  int tick_ = 0;
  int started_tick_ = 0;
  bool restart_due_ = false;
  Monitor monitor_{classifier(), settings, now()};
  Snapshot latest_;
  Counters earlier_totals_;
  std::map<std::string, Snapshot> summaries_;
  /// The model: `late` is all that was sent with another number than `run_`.
  std::map<std::string, LedgerEntry> sent_;

 public:
  /// The snapshots that must not be ALL WELL.
  unsigned blind_windows = 0;
};

}  // namespace

TEST_CASE("in 1,000 random runs the ledger adds up, health is no alarm, and no fault is ALL WELL") {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets variables.
  const unsigned runs = std::getenv("CENTMON_SANITIZE") != nullptr ? 50 : 1000;
  unsigned blind_windows = 0;
  for (unsigned seed = 1; seed <= runs; ++seed) {
    CAPTURE(seed);
    Box box(seed);
    box.play();
    blind_windows += box.blind_windows;
  }
  CHECK(blind_windows > runs);
}

}  // namespace centmon
