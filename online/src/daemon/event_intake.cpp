#include <fmt/core.h>

#include <utility>

#include "centmon/core/text.hpp"
#include "centmon/online/accumulator.hpp"
#include "daemon/intake.hpp"
#include "wire/event_codec.hpp"
#include "wire/record_decoder.hpp"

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
      inputs_.push_back(
          {.endpoint = input.endpoint, .numbered = input.pattern == Pattern::pub_sub});
      if (input.records) inputs_.back().records.emplace(*input.records);
    }
  }

  int take(std::uint32_t input, Socket& socket, int most, Time now) override {
    int taken = 0;
    for (std::size_t bytes = 0; taken < most && bytes < bytes_per_turn && frames_.receive(socket);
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

  void follow(Gains gains, const Setup& setup) override {
    if (&setup == &counter_.setup()) counter_.follow(gains);
  }

 private:
  struct Input {
    std::string endpoint;
    /// PUSH shares a sender's batches among its receivers, so there a gap is no loss.
    bool numbered;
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
    EventDecoder::Decoded decoded = decoder_.decode(frames_.payload());
    decoded.columns.input = input;
    const std::uint64_t sequence = decoded.columns.sequence;
    if (!inputs_[input].numbered) decoded.columns.sequence = 0;
    if (const std::optional<Malformation> cause = decoded.malformation) {
      counter_.add_malformed(*cause, now,
                             *cause == Malformation::unreadable ? nullptr : &decoded.columns);
      complain(input, [&] { return decoder_.explain(*cause); });
    } else if (!count(decoded.columns, sequence, now)) {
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
    while (!records->empty()) {
      EventColumns columns = decoder.take(*records);
      columns.input = input;
      if (!count(columns, 0, now))
        complain(input, [] { return "the calibration needs e_sp, and input.records has none"; });
      hand_over();
    }
  }

  bool count(EventColumns& columns, std::uint64_t sequence, Time now) {
    if (outlet_ == nullptr || !outlet_->results_wanted()) return counter_.add(columns, now);
    if (results_.size() < columns.size) results_.resize(columns.size);
    if (!counter_.add(columns, now, results_.data())) return false;
    columns.sequence = sequence;
    outlet_->send(results_topic,
                  encoder_.encode(columns, results_.data(), counter_.setup().classifier,
                                  counter_.gains(), with_posterior_));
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
  Frames frames_;
  EventDecoder decoder_;
  ResultEncoder encoder_;
  std::vector<Result> results_;
};

}  // namespace

std::unique_ptr<Intake> event_intake(std::shared_ptr<const Setup> setup, const DaemonConfig& config,
                                     Reporter& reporter, Outlet* results) {
  return std::make_unique<EventIntake>(std::move(setup), config, reporter, results);
}

}  // namespace centmon
