#include <algorithm>
#include <array>
#include <string_view>

#include "centmon/core/c_bridge.hpp"
#include "centmon/core/version.hpp"

namespace {

/// A fixed buffer, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

void require_columns(const centmon::Classifier& classifier, const centmon::RawEvents& events) {
  if (const std::string* name = classifier.corrector().missing(events)) {
    throw std::invalid_argument("the calibration needs the column " + *name +
                                "; centmon_classify_columns takes it");
  }
}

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
    require_columns(c, {count, not_null(n_hits, "n_hits"), e_sp});
    c.classify(n_hits, e_sp, count, centmon::as_results(not_null(results, "results")));
  });
}

int centmon_classify_columns(const centmon_classifier* classifier, uint32_t run,
                             const centmon_column* columns, size_t column_count, size_t count,
                             centmon_result* results, centmon_extended* extended) {
  return guarded([&] {
    const centmon::Classifier& c = not_null(classifier, "classifier")->classifier;
    if (count == 0) return;
    std::array<centmon::NamedColumn, centmon::Corrector::most_columns> needed{};
    centmon::RawEvents events{.size = count, .run = run, .extra = needed.data()};
    for (const std::string& name : c.corrector().columns()) {
      const centmon_column* const end = not_null(columns, "columns") + column_count;
      const centmon_column* const found =
          std::find_if(columns, end, [&](const centmon_column& column) {
            return name == not_null(column.name, "a column's name");
          });
      if (found == end) continue;
      needed[events.extra_count++] = {name, found->values};
      if (name == "n_hits") events.n_hits = found->values;
      if (name == "e_sp") events.e_sp = found->values;
    }
    require_columns(c, events);
    static_assert(sizeof(centmon::Extended) == sizeof(centmon_extended));
    c.classify(events, centmon::as_results(not_null(results, "results")),
               reinterpret_cast<centmon::Extended*>(extended));
  });
}

const char* centmon_needed_column(const centmon_classifier* classifier, size_t index) {
  if (classifier == nullptr) return nullptr;
  const std::vector<std::string>& columns = classifier->classifier.corrector().columns();
  return index < columns.size() ? columns[index].c_str() : nullptr;
}

uint32_t centmon_constants_run(const centmon_classifier* classifier, uint32_t run) {
  if (classifier == nullptr) return run;
  const centmon::RunConstants* constants =
      classifier->classifier.calibration().corrections.constants_for(run);
  return constants != nullptr ? constants->run : run;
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
    const centmon::Classifier& c = not_null(classifier, "classifier")->classifier;
    require_columns(c, {1, &n_hits, &e_sp});
    c.posterior({n_hits, e_sp}, not_null(probability, "probability"));
  });
}
