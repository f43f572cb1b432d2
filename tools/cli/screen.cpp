#include "cli/screen.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace centmon::cli {

Screen::Screen()
    : terminal_(::isatty(STDOUT_FILENO) != 0),
      // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets variables.
      colour_(terminal_ && std::getenv("NO_COLOR") == nullptr) {}

void Screen::show(const std::string& text) const {
  print_now(terminal_ ? "\x1b[H\x1b[J" + text : text + "\n");
}

void print_now(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
    throw std::runtime_error("cannot write to standard output");
}

}  // namespace centmon::cli
