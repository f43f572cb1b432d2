#include <array>
#include <string_view>

#include "centmon/core/c_bridge.hpp"
#include "centmon/core/version.hpp"

namespace {

/// A fixed buffer, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

}  // namespace

void centmon::set_last_error(const char* message) noexcept {
  last_error[std::string_view(message).copy(last_error.data(), last_error.size() - 1)] = '\0';
}

using centmon::guarded;
using centmon::not_null;

const char* centmon_version() { return centmon::version(); }

const char* centmon_last_error() { return last_error.data(); }

centmon_classifier* centmon_classifier_load(const char* calibration_path) {
  centmon_classifier* made = nullptr;
  guarded([&] {
    made = new centmon_classifier{centmon::Classifier(
        centmon::load_calibration(not_null(calibration_path, "calibration_path")))};
  });
  return made;
}

void centmon_classifier_free(centmon_classifier* classifier) { delete classifier; }

int centmon_classify(const centmon_classifier* classifier, const float* n_hits, const float* e_sp,
                     size_t count, centmon_result* results) {
  return guarded([&] {
    const centmon::Classifier& c = not_null(classifier, "classifier")->classifier;
    if (count == 0) return;
    if (c.calibration().model.has_energy()) not_null(e_sp, "e_sp");
    c.classify(not_null(n_hits, "n_hits"), e_sp, count,
               centmon::as_results(not_null(results, "results")));
  });
}

size_t centmon_class_count(const centmon_classifier* classifier) {
  return classifier != nullptr ? classifier->classifier.class_count() : 0;
}

size_t centmon_posterior_bins(const centmon_classifier* classifier, const double** b_edges) {
  if (classifier == nullptr) return 0;
  const std::vector<double>& edges = classifier->classifier.posterior_b_edges();
  if (b_edges != nullptr) *b_edges = edges.data();
  return edges.size() - 1;
}

int centmon_posterior(const centmon_classifier* classifier, float n_hits, float e_sp,
                      float* probability) {
  return guarded([&] {
    not_null(classifier, "classifier")
        ->classifier.posterior({n_hits, e_sp}, not_null(probability, "probability"));
  });
}
