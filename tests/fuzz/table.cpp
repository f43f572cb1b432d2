// Tables of events and histograms, up to the choice of their bins.
#include "centmon/offline/recorded_data.hpp"
#include "fuzzer.hpp"

void take(std::string_view input) { centmon::read_data(file_with(input), {}, {}); }
