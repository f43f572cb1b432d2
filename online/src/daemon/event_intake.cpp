#include <fmt/core.h>

#include <array>
#include <utility>

#include "centmon/core/text.hpp"
#include "centmon/online/accumulator.hpp"
#include "daemon/intake.hpp"
#include "monitor/adding.hpp"
#include "wire/event_codec.hpp"
#include "wire/record_decoder.hpp"
#include "wire/result_encoder.hpp"

namespace centmon {
namespace {

/// After this many bytes of one input, the others and the clock get their turn.
constexpr std::size_t bytes_per_turn = std::size_t{1} << 19U;

class EventIntake : public SlicingIntake<Accumulator> {
 public:
  EventIntake(std::shared_ptr<const Setup> setup, const DaemonConfig& config, Reporter& reporter,
              Outlet* outlet)
      : SlicingIntake(std::move(setup), reporter),
        outlet_(outlet),
        with_posterior_(config.posterior) {
    for (const InputConfig& input : config.inputs) {
      counter_.expect_input(static_cast<std::uint32_t>(inputs_.size()), input.endpoint,
                            steady_unix_time());
      inputs_.push_back(
          {.endpoint = input.endpoint, .shared = input.pattern == Pattern::push_pull});
      if (input.records) inputs_.back().records.emplace(*input.records);
    }
  }

  int take(std::uint32_t input, Inlet& inlet, int most, Time now) override {
    int taken = 0;
    for (std::size_t bytes = 0; taken < most && bytes < bytes_per_turn && inlet.receive(frames_);
         ++taken) {
      bytes += frames_.payload().size();
      if (std::optional<RecordDecoder>& records = inputs_[input].records) {
        take_records(input, *records, now);
      } else {
        take_batch(input, now);
      }
      if (counter_.has_slice()) hand_over();
    }
    return taken;
  }

  void count_oversized(Time now) override { counter_.add_malformed(Malformation::too_large, now); }

  void reload(std::shared_ptr<const Setup> setup, Time now) override {
    if (!same_sums(*setup, counter_.setup())) {
      masks_seen_ = {};
      last_run_ = 0;
    }
    SlicingIntake::reload(std::move(setup), now);
  }

  void follow(Gains gains, const Setup& setup) override {
    if (&setup == &counter_.setup()) counter_.follow(gains);
  }

 private:
  struct Input {
    std::string endpoint;
    bool shared;
    std::optional<RecordDecoder> records;
  };

  void take_batch(std::uint32_t input, Time now) {
    if (!frames_.is(events_topic)) {
      counter_.add_malformed(Malformation::unreadable, now);
      complain(input, [&] {
        return fmt::format(
            "it has {} frames, the first '{}'; two are expected, 'events' and an EventBatch",
            frames_.count, printable(frames_.first.to_string_view().substr(0, 20)));
      });
      return;
    }
    EventDecoder::Decoded& decoded = decoder_.decode(frames_.payload());
    // The decoder has its own copy of a large batch, and the results need the memory.
    if (frames_.last.size() > bytes_per_turn) frames_.last.rebuild();
    decoded.columns.input = input;
    decoded.columns.shared = inputs_[input].shared;
    if (const std::optional<Malformation> cause = decoded.malformation) {
      counter_.add_malformed(*cause, now, decoded.has_header ? &decoded.columns : nullptr);
      complain(input, [&] { return decoder_.explain(*cause); });
    } else if (!count(decoded.columns, now)) {
      complain(input, [&] { return decoder_.explain(Malformation::unequal_columns); });
    }
  }

  void take_records(std::uint32_t input, RecordDecoder& decoder, Time now) {
    std::optional<std::string_view> records = decoder.records_of(frames_.payload());
    if (!records) {
      counter_.add_malformed(Malformation::unreadable, now);
      complain(input, [&] {
        return fmt::format("its {} bytes are not a header of {} and records of {}",
                           frames_.payload().size(), decoder.format().header,
                           decoder.format().size);
      });
      return;
    }
    if (const char* field = decoder.misfit_field(*records)) {
      const EventColumns header{.size = records->size() / decoder.format().size, .input = input};
      counter_.add_malformed(Malformation::unreadable, now, &header);
      complain(input,
               [&] { return fmt::format("a record's {} is not from 0 to 2^32 - 1", field); });
      return;
    }
    while (!records->empty()) {
      EventColumns columns = decoder.take(*records);
      columns.input = input;
      if (!count(columns, now))
        complain(input, [] { return "the calibration needs e_sp, and input.records has none"; });
      hand_over();
    }
  }

  /// Says once for each setup if the masks and the selected trigger do not go together.
  void look_at_masks(const EventColumns& columns) {
    const bool has_masks = columns.trigger_fired != nullptr || columns.trigger_accepted != nullptr;
    if (columns.size == 0 || std::exchange(masks_seen_.at(has_masks ? 1 : 0), true)) return;
    const Trigger* selection = counter_.setup().config.selection();
    if (has_masks == (selection != nullptr)) return;
    reporter_->note(LogLevel::warning, "", [&] {
      return fmt::format("the events of '{}' have {}", printable(columns.source),
                         has_masks
                             ? "trigger masks, but no trigger is selected, so all are "
                               "fitted; see efficiency.select"
                             : "no trigger masks, so all count as accepted by " + selection->name);
    });
  }

  /// Says if a run takes another's gains.
  void look_at_run(std::uint32_t run) {
    if (run == 0 || std::exchange(last_run_, run) == run) return;
    const RunConstants* constants = counter_.setup().calibration().corrections.constants_for(run);
    if (constants == nullptr || constants->run == run) return;
    reporter_->note(LogLevel::warning, "run gains", [&] {
      return fmt::format("run {} is not in the calibration, and takes the gains of run {}", run,
                         constants->run);
    });
  }

  bool count(const EventColumns& columns, Time now) {
    look_at_masks(columns);
    if (columns.size > 0) look_at_run(columns.run);
    if (!counter_.add(columns, now)) return false;
    if (outlet_ == nullptr || !outlet_->results_wanted() || !outlet_->make_room()) return true;
    outlet_->send(results_topic, encoder_.encode(columns, counter_, with_posterior_));
    if (with_posterior_ && columns.size > ResultEncoder::largest_posterior_batch) {
      reporter_->note(LogLevel::warning, "posterior", [] {
        return fmt::format("batches of over {} events get no posteriors",
                           ResultEncoder::largest_posterior_batch);
      });
    }
    return true;
  }

  template <typename Explain>
  void complain(std::uint32_t input, Explain explain) {
    reporter_->note(LogLevel::warning, "malformed", [&] {
      return fmt::format("a malformed message on {}: {}", inputs_[input].endpoint, explain());
    });
  }

  std::vector<Input> inputs_;
  Outlet* outlet_;
  bool with_posterior_;
  /// Whether a batch without masks has come, and one with them.
  std::array<bool, 2> masks_seen_{};
  Frames frames_;
  EventDecoder decoder_;
  ResultEncoder encoder_;

  std::uint32_t last_run_ = 0;
};

}  // namespace

std::unique_ptr<Intake> event_intake(std::shared_ptr<const Setup> setup, const DaemonConfig& config,
                                     Reporter& reporter, Outlet* results) {
  return std::make_unique<EventIntake>(std::move(setup), config, reporter, results);
}

}  // namespace centmon
