#pragma once

#include <cstdint>
#include <deque>
#include <list>
#include <optional>

#include "centmon/online/slice.hpp"
#include "monitor/gain_trial.hpp"

namespace centmon {

/// Another number than the present run's, until the stream shows whether it is the next run.
struct Claim {
  std::uint32_t run = 0;
  /// The number has had its turn, or has been a stray before.
  bool known = false;
  /// A sender of the present run has sent it.
  bool from_member = false;
  /// That sender, until it sends the present run again.
  std::optional<std::uint64_t> mover;
  /// While set, the present run's events are held too: they are late if the claim wins.
  bool contests = false;

  /// Since `opened`: its own batches and events, and those of the present run.
  Time opened = 0;
  std::uint64_t batches = 0;
  std::uint64_t events = 0;
  std::uint64_t rival_events = 0;
  /// Since the present run's last batch.
  Time alone_since = 0;
  std::uint64_t alone_batches = 0;
  std::uint64_t alone_events = 0;
  Time last = 0;
  /// The places of its first and last batch among all claims' batches.
  std::uint64_t first_turn = 0;
  std::uint64_t last_turn = 0;

  /// Its events, counted apart.
  std::optional<Sums> held;
  std::uint64_t held_selected = 0;
  std::optional<std::uint32_t> spill;
  GainTrial gains;
};

/// Decides which run the stream is in. A few events must not take the monitor from the many: a
/// number is a stray if the old run goes on after it, and otherwise a run, however short.
class RunArbiter {
 public:
  using Claims = std::list<Claim>;
  enum class Verdict : std::uint8_t {
    open,
    late,   ///< The events so far are late, but the number may yet come back.
    stray,  ///< They are late, and the claim is over.
    run,
  };
  enum class Occasion : std::uint8_t {
    passing,   ///< Time has passed, or a batch has come.
    boundary,  ///< The claim has filled a window or a spill, and goes on.
    snapshot,  ///< What can be counted should be.
    closing,   ///< The same, and the caller has asked for it: a substantial claim cannot wait.
    last,      ///< Nothing may stay open.
  };

  [[nodiscard]] std::uint32_t present() const { return present_.run; }
  [[nodiscard]] bool has_events() const { return present_.events > 0; }
  /// Whether a batch of this run can start it without more ado.
  [[nodiscard]] bool is_free_for(std::uint32_t run) const;
  Claims& claims() { return claims_; }
  [[nodiscard]] bool is_contested() const;
  /// When a verdict may next change with no batch.
  [[nodiscard]] Time deadline(Time now) const;

  /// A batch of the present run. One that has no number says nothing against a claim.
  void note_present(std::size_t events, bool numbered, std::uint64_t sender, Time now);
  /// A batch with another number, from a sender that may be a `member` of the present run.
  Claims::iterator note_foreign(std::uint32_t run, std::size_t events, std::uint64_t sender,
                                bool member, Time now);

  /// `pause` is the longest that the stream has lately made.
  [[nodiscard]] Verdict judge(const Claim& claim, Occasion occasion, double pause, Time now) const;
  /// Whether `claim` was a run of its own before `winner`, which did not yet exist when it ended.
  [[nodiscard]] static bool came_before(const Claim& claim, const Claim& winner);
  /// Whether the present run was a stray, and the run of that number goes on.
  [[nodiscard]] bool resumes(std::uint32_t run, Time now) const;

  void dismiss(Claims::iterator claim, Time now);
  /// Makes `claim`, which is not among the claims any more, the present run.
  void begin(const Claim& claim, Time now);
  /// A command has ended the run. Its number may start another at once.
  void end();

 private:
  struct Run {
    std::uint32_t run = 0;
    std::uint64_t events = 0;
    std::uint64_t batches = 0;
    /// Without the pauses.
    double seconds = 0;
    Time last = 0;

    [[nodiscard]] double rate() const;
  };
  struct Stray {
    std::uint32_t run;
    Time time;
  };

  [[nodiscard]] bool has_ended(std::uint32_t run) const;
  [[nodiscard]] bool new_number_wins(const Claim& claim, Occasion occasion, double pause,
                                     Time now) const;
  [[nodiscard]] bool known_number_wins(const Claim& claim, Occasion occasion, double pause,
                                       Time now) const;

  Run present_;
  Claims claims_;
  std::deque<Run> ended_;
  std::deque<Stray> strays_;
  std::uint64_t turns_ = 0;
};

/// Of the runs that ended last, so many can still turn out to go on.
inline constexpr std::size_t resumable_runs = 4;
/// Of two numbers that both go on, a new one needs this many events for each of the old one's. So
/// one of two like senders is followed, and one of three is not.
inline constexpr double leading_ratio = 0.6;

}  // namespace centmon
