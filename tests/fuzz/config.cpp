// The configuration, and binary records in the layout that it gives.
#include "centmon/online/daemon_config.hpp"
#include "fuzzer.hpp"
#include "wire/record_decoder.hpp"

void take(std::string_view input) {
  for (const centmon::InputConfig& each :
       centmon::parse_daemon_config(std::string(input), "fuzz.toml").inputs) {
    if (!each.records) continue;
    centmon::RecordDecoder decoder(*each.records);
    for (auto records = decoder.records_of(input); records && !records->empty();)
      decoder.take(*records);
  }
}
