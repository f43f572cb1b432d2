#include "centmon/core/classifier.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "classify/posterior_table.hpp"

namespace centmon {

const char* to_string(Status status) noexcept {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::not_finite:
      return "not_finite";
    case Status::negative:
      return "negative";
    case Status::outside_model:
      return "outside_model";
  }
  return "unknown";
}

struct Classifier::State {
  Calibration calibration;
  Mixture mixture;
  PosteriorTable table;
  std::vector<double> b_edges;

  explicit State(Calibration checked)
      : calibration(std::move(checked)),
        mixture(calibration.model),
        table(PosteriorTable::build(calibration, mixture)) {
    const NodeEdges edges = NodeImpacts::of(calibration.model.impact_parameter).edges;
    b_edges.assign(edges.begin(), edges.end());
  }

  template <typename Number>
  void posterior(Event event, Gains gains, Status status, Number* probability) const {
    std::fill_n(probability, node_count, 0);
    if (status != Status::ok) return;
    const NodeValues joint = mixture.joint(calibration.hits.cell_of(event.n_hits / gains.n),
                                           calibration.energy.cell_of(event.e_sp / gains.e));
    const double scale = 1 / std::max(std::reduce(joint.begin(), joint.end()), 1e-300);
    std::ranges::transform(joint, probability,
                           [&](double p) { return static_cast<Number>(p * scale); });
  }
};

Classifier::Classifier(Calibration calibration) {
  check_calibration(calibration);
  state_ = std::make_shared<const State>(std::move(calibration));
}

Result Classifier::classify(Event event, Gains gains) const noexcept {
  // The wire carries floats. Rounding here too gives an event one result, however it arrives.
  const auto n_hits = static_cast<float>(event.n_hits);
  const auto e_sp = static_cast<float>(event.e_sp);
  Result result{};
  classify(&n_hits, &e_sp, 1, &result, gains);
  return result;
}

void Classifier::classify(const float* n_hits, const float* e_sp, std::size_t count,
                          Result* results, Gains gains) const noexcept {
  state_->table.look_up(n_hits, e_sp, count, gains, results);
}

Posterior Classifier::posterior(Event event, Gains gains) const {
  Posterior result{.status = classify(event, gains).status,
                   .b_edges = state_->b_edges,
                   .probability = std::vector<double>(node_count)};
  state_->posterior(event, gains, result.status, result.probability.data());
  return result;
}

Status Classifier::posterior(Event event, float* probability, Gains gains) const noexcept {
  const Status status = classify(event, gains).status;
  state_->posterior(event, gains, status, probability);
  return status;
}

const std::vector<double>& Classifier::posterior_b_edges() const noexcept {
  return state_->b_edges;
}

const Calibration& Classifier::calibration() const noexcept { return state_->calibration; }

std::size_t Classifier::class_count() const noexcept { return state_->table.scores.size(); }

}  // namespace centmon
