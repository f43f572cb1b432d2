#pragma once

#include <string>

namespace centmon::cli {

/// Standard output as a live view: redrawn in place on a terminal, and one view after another
/// elsewhere.
class Screen {
 public:
  Screen();

  [[nodiscard]] bool colour() const { return colour_; }
  void show(const std::string& text) const;

 private:
  bool terminal_;
  bool colour_;
};

/// Writes to standard output at once. Throws if it is closed.
void print_now(const std::string& text);

}  // namespace centmon::cli
