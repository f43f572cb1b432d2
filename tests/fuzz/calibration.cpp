// A calibration's envelope, and its contents behind a checksum that matches.
#include "centmon/core/calibration.hpp"

#include "centmon/core/stored_file.hpp"
#include "centmon/offline/describe.hpp"
#include "fuzzer.hpp"

void take(std::string_view input) {
  const bool whole = input.find("centmon calibration") == 2;
  const centmon::Calibration calibration = centmon::parse_calibration(
      whole ? std::string(input) : centmon::seal(std::string(input), {"centmon calibration", 1}),
      "fuzz.pb");
  centmon::calibration_text(calibration);
  centmon::calibration_json(calibration);
}
