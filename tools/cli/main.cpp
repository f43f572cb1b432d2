#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace centmon::cli;
  return run_command_line(
      {fit_command(), inspect_command(), classify_command(), validate_command(), simulate_command(),
       serve_command(), replay_command(), watch_command(), ctl_command(), merge_command(),
       export_command(), keygen_command(), demo_command(), bench_command()},
      argc, argv);
}
