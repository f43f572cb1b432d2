#include "centmon/offline/root_files.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {

Command root_command() {
  struct Arguments {
    std::string what;
    std::string input;
    std::string calibration;
    std::string output;
    std::vector<std::string> columns;
  };
  auto a = std::make_shared<Arguments>();
  return {
      "root",
      "Write classes, a snapshot or the map of classes as a ROOT file",
      {{"what", "", &a->what, "What to write", true, {"friend", "snapshot", "class-map"}},
       {"input", "INPUT", &a->input, "FILE.root:TREE for friend; an archived file for snapshot"},
       calibration_option(&a->calibration, false),
       {"-o,--output", "FILE.root", &a->output, "The file to write", true},
       {"--column", "OURS=THEIRS", &a->columns,
        "A branch's name in your tree, as in n_hits=refMult"}},
      [a] {
        std::vector<std::string> words{a->what, "--output=" + a->output,
                                       "--calibration=" + a->calibration, "--input=" + a->input};
        for (const std::string& column : a->columns) words.push_back("--column=" + column);
        return run_root_tool(words);
      }};
}

}  // namespace centmon::cli
