#pragma once

#include "cli/command_line.hpp"

namespace centmon::cli {

Command fit_command();
Command inspect_command();
Command classify_command();
Command validate_command();
Command simulate_command();
Command serve_command();
Command replay_command();
Command watch_command();
Command ctl_command();
Command merge_command();
Command export_command();
Command runs_command();
Command keygen_command();
Command root_command();
Command demo_command();
Command bench_command();
Command completion_command(const std::vector<Command>& others);

}  // namespace centmon::cli
