#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

/// The part of the script for one command: the words for the option before the cursor, or else
/// the command's options and its fixed words.
std::string case_of(const Command& command) {
  std::string after_option;
  std::string options = "--help";
  std::string fixed_words;
  for (const Option& option : command.options) {
    std::string names = option.names;
    if (!names.starts_with('-')) {
      fixed_words += fmt::format("{}", fmt::join(option.choices, " "));
      continue;
    }
    std::ranges::replace(names, ',', ' ');
    options += ' ' + names;
    if (option.choices.empty()) continue;
    std::ranges::replace(names, ' ', '|');
    after_option += fmt::format("{}) words='{}' ;; ", names, fmt::join(option.choices, " "));
  }
  return fmt::format("    {}) options='{}'; case $3 in {}-*) ;; *) words='{}' ;; esac ;;\n",
                     command.name, options, after_option, fixed_words);
}

}  // namespace

Command completion_command(const std::vector<Command>& others) {
  std::string names = "completion";
  std::string cases;
  for (const Command& command : others) {
    names += ' ' + command.name;
    cases += case_of(command);
  }
  return {
      "completion", "Print the completion script for bash (and zsh, after bashcompinit)", {}, [=] {
        fmt::print(R"sh(_centmon() {{
  local options='--help --version' words=
  if ((COMP_CWORD == 1)); then
    words='{}'
  else case ${{COMP_WORDS[1]}} in
{}  esac fi
  [[ $2 == -* ]] && words=$options
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}}
complete -o default -F _centmon centmon
)sh",
                   names, cases);
        return 0;
      }};
}

}  // namespace centmon::cli
