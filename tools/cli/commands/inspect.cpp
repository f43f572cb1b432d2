#include <fmt/core.h>

#include "centmon/offline/describe.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {

Command inspect_command() {
  struct Arguments {
    std::string path;
    bool json = false;
  };
  auto a = std::make_shared<Arguments>();
  return {"inspect",
          "Print a calibration",
          {{"calibration", "CAL.pb", &a->path, "The calibration", true}, json_option(&a->json)},
          [a] {
            const Calibration calibration = load_calibration(a->path);
            fmt::print("{}", a->json ? calibration_json(calibration) + "\n"
                                     : calibration_text(calibration));
            return 0;
          }};
}

}  // namespace centmon::cli
