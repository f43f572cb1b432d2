#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <cstdio>
#include <iostream>
#include <type_traits>

#include "centmon/core/error.hpp"
#include "centmon/core/version.hpp"
#include "cli/flags.hpp"

namespace centmon::cli {
namespace {

constexpr int failure = 1;
constexpr int wrong_call = 2;

template <typename Value>
CLI::Option* add(CLI::App& app, const Option& option, Value* target) {
  if constexpr (std::is_same_v<Value, bool>) {
    return app.add_flag(option.names, *target, option.help);
  } else {
    CLI::Option* added =
        app.add_option(option.names, *target, option.help)->type_name(option.value);
    if constexpr (std::is_same_v<Value, std::uint64_t> ||
                  std::is_same_v<Value, std::optional<std::uint64_t>>) {
      added->check([](const std::string& text) {
        return text.starts_with('-') ? text + " is negative" : "";
      });
    }
    if (option.names.starts_with('-')) added->allow_extra_args(option.value.ends_with("..."));
    return added;
  }
}

int run(const Command& command) {
  const auto fail = [&](const char* message, int status) {
    std::cerr << "centmon " << command.name << ": error: " << with_flags(message) << '\n';
    return status;
  };
  try {
    const int status = command.run();
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return fail("cannot write to standard output", failure);
    }
    return status;
  } catch (const InputError& error) {
    return fail(error.what(), wrong_call);
  } catch (const std::exception& error) {
    return fail(error.what(), failure);
  }
}

}  // namespace

int run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv) {
  learn_flags(commands);
  CLI::App app("Live collision centrality for heavy-ion experiments.", "centmon");
  app.set_version_flag("--version", std::string("centmon ") + version());
  app.require_subcommand(0, 1);
  app.footer("Run `centmon COMMAND --help` for a command's options.");
  app.get_formatter()->column_width(34);
  for (const Command& command : commands) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary)->footer("");
    for (const Option& option : command.options) {
      CLI::Option* added =
          std::visit([&](auto* target) { return add(*parser, option, target); }, option.target);
      added->required(option.required);
      if (!option.choices.empty()) {
        std::string listed;
        for (const std::string& choice : option.choices)
          listed += (listed.empty() ? "" : "|") + choice;
        added->check(
            [choices = option.choices, listed](const std::string& word) {
              return std::ranges::count(choices, word) > 0
                         ? ""
                         : std::string(word).append(" is not one of ").append(listed);
            },
            listed);
      }
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : wrong_call;
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return run(command);
  }
  std::cerr << app.help();
  return wrong_call;
}

}  // namespace centmon::cli
