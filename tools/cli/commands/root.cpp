#include "centmon/core/error.hpp"
#include "centmon/offline/root_files.hpp"
#include "cli/arguments.hpp"
#include "cli/bridge/bridge.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {

Command root_command() {
  struct Arguments {
    std::string what;
    std::string input;
    std::string calibration;
    std::string output;
    std::vector<std::string> columns;
    Bridge bridge;
  };
  auto a = std::make_shared<Arguments>();
  return Command{
      "root",
      "Write classes or a snapshot as a ROOT file, or bridge a stream of ROOT objects",
      {{"what", "", &a->what, "What to do", true, {"friend", "snapshot", "class-map", "bridge"}},
       {"input", "INPUT", &a->input, "FILE.root:TREE for friend; an archived file for snapshot"},
       calibration_option(&a->calibration, false),
       {"-o,--output", "FILE.root", &a->output, "The file to write"},
       {"--column", "OURS=THEIRS", &a->columns,
        "A branch's name in your tree, as in n_hits=refMult"}},
      [a] {
        if (a->what == "bridge") return a->bridge.run();
        if (a->output.empty()) throw InputError(a->what + " needs --output");
        std::vector<std::string> words{a->what, "--output=" + a->output,
                                       "--calibration=" + a->calibration, "--input=" + a->input};
        for (const std::string& column : a->columns) words.push_back("--column=" + column);
        return run_root_tool(words);
      }}
      .with(a->bridge.options());
}

}  // namespace centmon::cli
