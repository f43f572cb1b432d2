// A batch of events on its whole way: decoded, classified, counted and answered.
#include <cstdlib>
#include <tuple>

#include "centmon/online/accumulator.hpp"
#include "centmon/online/wire.hpp"
#include "fuzzer.hpp"
#include "wire/event_codec.hpp"
#include "wire/result_encoder.hpp"

namespace {

bool same(const centmon::EventDecoder::Decoded& a, const centmon::EventDecoder::Decoded& b) {
  const auto fields = [](const centmon::EventColumns& c) {
    const auto bytes = [&](const float* values) {
      return values != nullptr ? std::string_view(reinterpret_cast<const char*>(values), 4 * c.size)
                               : "";
    };
    return std::tuple(c.source, c.sequence, c.run, c.spill, c.size, bytes(c.n_hits), bytes(c.e_sp),
                      c.trigger_fired == nullptr, c.trigger_accepted == nullptr,
                      c.event_id == nullptr, c.time_ns == nullptr, c.extra_count);
  };
  return a.malformation == b.malformation &&
         (a.malformation || fields(a.columns) == fields(b.columns));
}

}  // namespace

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
  // The short way must give what Protobuf does, whatever came before.
  EventDecoder quick;
  EventDecoder general;
  const EventDecoder::Decoded expected = general.decode_any(input);
  if (!same(quick.decode(input), expected) || !same(decoded, expected)) std::abort();
  if (decoded.malformation) {
    static_cast<void>(decoder.explain(*decoded.malformation));
    return;
  }
  if (accumulator.add(decoded.columns, now) && input.size() % 2 == 0)
    parse_results(ResultEncoder().encode(decoded.columns, accumulator, true));
  while (accumulator.take()) {
  }
}
