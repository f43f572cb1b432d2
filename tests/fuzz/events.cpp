// A batch of events on its whole way: decoded, classified, counted and answered.
#include <vector>

#include "centmon/online/accumulator.hpp"
#include "centmon/online/wire.hpp"
#include "fuzzer.hpp"
#include "wire/event_codec.hpp"

void take(std::string_view input) {
  using namespace centmon;
  static const auto setup = Setup::make(
      Classifier(load_calibration(stored_calibration)),
      {.triggers = {{"probe", 0}, {"reference", 1}}, .trigger_pairs = {{"probe", "reference"}}});
  static Accumulator accumulator(setup, 0);
  static EventDecoder decoder;
  static Time now = 0;
  now += 0.01;

  const EventDecoder::Decoded decoded = decoder.decode(input);
  if (decoded.malformation) {
    static_cast<void>(decoder.explain(*decoded.malformation));
    return;
  }
  std::vector<Result> results(decoded.columns.size);
  std::vector<Extended> extended(results.size());
  const bool answered = input.size() % 2 == 0;
  if (accumulator.add(decoded.columns, now, answered ? results.data() : nullptr, extended.data()) &&
      answered) {
    parse_results(ResultEncoder().encode(decoded.columns, results.data(), extended.data(),
                                         accumulator, true));
  }
  while (accumulator.take()) {
  }
}
