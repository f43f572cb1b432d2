// Results, snapshots and stored mutes, with all that is made from a snapshot.
#include "centmon/online/wire.hpp"
#include "fuzzer.hpp"
#include "wire/snapshot_message.hpp"

void take(std::string_view input) {
  using namespace centmon;
  if (input.size() % 8 == 0) parse_results(input);
  parse_mutes(input);
  snapshot_json(input, JsonDetail::summary);
  snapshot_text(input, true);
  snapshot_csv(input);
  histogram_csv(input, PeriodChoice::run, "hits");
  recorded_histogram(input, PeriodChoice::window);
  parse_run_state(input);
}
