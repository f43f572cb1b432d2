#include <google/protobuf/stubs/common.h>
#if GOOGLE_PROTOBUF_VERSION < 4022000
#include <google/protobuf/stubs/logging.h>
#endif

#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace centmon::cli;
#if GOOGLE_PROTOBUF_VERSION < 4022000
  // Protobuf would print a line for each malformed message. We count those instead.
  google::protobuf::SetLogHandler(nullptr);
#endif
  std::vector commands{
      fit_command(),      inspect_command(), classify_command(), validate_command(),
      simulate_command(), serve_command(),   replay_command(),   watch_command(),
      ctl_command(),      merge_command(),   export_command(),   runs_command(),
      root_command(),     keygen_command(),  demo_command(),     bench_command()};
  commands.push_back(completion_command(commands));
  return run_command_line(commands, argc, argv);
}
