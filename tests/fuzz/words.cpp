// The short things that users write: endpoints, keys, faults, lists of numbers and formulas.
#include "cli/arguments.hpp"
#include "cli/replay/replayer.hpp"
#include "fuzzer.hpp"
#include "simulate/nucleus.hpp"
#include "transport/endpoint.hpp"
#include "transport/keys.hpp"

void take(std::string_view input) {
  using namespace centmon;
  if (input.empty()) return;
  const std::string text(input.substr(1));
  switch (input.front()) {
    case 'e':
      static_cast<void>(Endpoint::parse(text, Side::bind).is_local());
      break;
    case 'k':
      read_public_key(file_with(text));
      break;
    case 'f':
      cli::Fault::parse(text);
      break;
    case 'n':
      cli::estimate_from(text, "--epsilon");
      break;
    default:
      Nucleus::of_formula(text, "--target");
  }
}
