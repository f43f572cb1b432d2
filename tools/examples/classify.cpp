// Classifies events inside your program. Usage: classify CAL.pb < lines of "n_hits e_sp"
#include <centmon/core/calibration.hpp>
#include <centmon/core/classifier.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  const centmon::Classifier classifier{centmon::load_calibration(argc > 1 ? argv[1] : "run8.pb")};
  std::cout.precision(9);
  for (centmon::Event event; std::cin >> event.n_hits >> event.e_sp;) {
    const centmon::Result result = classifier.classify(event);
    std::cout << result.centrality_class << ' ' << result.b_mean << ' ' << result.b_sigma << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
