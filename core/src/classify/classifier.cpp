#include "centmon/core/classifier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "centmon/core/parallel.hpp"
#include "classify/cell_posteriors.hpp"
#include "classify/extension.hpp"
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
    case Status::not_selected:
      return "not_selected";
    case Status::missing_column:
      return "missing_column";
  }
  return "unknown";
}

namespace {

/// The bin of equal `edges` that holds `value`. Beyond them it is the number of bins.
std::size_t regular_bin(const std::vector<double>& edges, double value) {
  if (edges.empty()) return 0;
  const double bin = (value - edges[0]) / (edges[1] - edges[0]);
  return static_cast<std::size_t>(std::clamp(bin, 0.0, static_cast<double>(edges.size() - 1)));
}

void flag_pileup(const Pileup& pileup, const float* n_hits, const float* e_sp, std::size_t count,
                 Gains gains, Result* results) {
  const Grid& grid = pileup.shape.grid;
  for (std::size_t i = 0; i < count; ++i) {
    const double n = n_hits[i] / gains.n;
    const double e = grid.e_edges.empty() ? 0 : e_sp[i] / gains.e;
    if (!(n >= 0 && e >= 0)) continue;
    const std::size_t column = regular_bin(grid.n_edges, n);
    const std::size_t row = regular_bin(grid.e_edges, e);
    results[i].pileup = column < grid.columns() && row < grid.rows() &&
                        pileup.probability[column * grid.rows() + row] > 0.5;
  }
}

void cut_on_centrality(const std::vector<float>& cuts, std::size_t count, Result* results) {
  for (Result* result = results; result != results + count; ++result) {
    if (result->status != Status::ok) continue;
    result->centrality_class = static_cast<std::int32_t>(
        std::ranges::count_if(cuts, [&](float cut) { return result->centrality >= cut; }));
  }
}

}  // namespace

struct Classifier::State {
  Calibration calibration;
  PosteriorTable table;
  CellPosteriors posteriors;
  std::vector<double> b_edges;
  std::vector<float> centrality_cuts;  ///< Between the classes, if the rule is `posterior`.
  Corrector corrector;
  Extension extension;

  State(Calibration checked, int threads)
      : calibration(std::move(checked)),
        table(calibration),
        posteriors(calibration, table.hits.cells(), table.energy.cells()),
        corrector(calibration.corrections, table.has_energy),
        extension(calibration) {
    table.fill(calibration, posteriors, threads);
    const NodeEdges edges = NodeImpacts::of(calibration.model.impact_parameter).edges;
    b_edges.assign(edges.begin(), edges.end());
    if (calibration.classes.rule != ClassScheme::Rule::posterior) return;
    for (const CentralityClass& c : calibration.classes.classes) {
      centrality_cuts.push_back(static_cast<float>(c.centrality_cut));
    }
    centrality_cuts.pop_back();
  }

  /// Of corrected events.
  void classify(const float* n_hits, const float* e_sp, std::size_t count, Gains gains,
                Result* results, Extended* extended) const noexcept {
    table.look_up(n_hits, e_sp, count, gains, results);
    if (!centrality_cuts.empty()) cut_on_centrality(centrality_cuts, count, results);
    if (calibration.pileup) flag_pileup(*calibration.pileup, n_hits, e_sp, count, gains, results);
    if (extended != nullptr) extension.fill(results, n_hits, gains.n, count, extended);
  }
};

Classifier::Classifier(Calibration calibration, int threads) {
  check_threads(threads);
  check_calibration(calibration);
  state_ = std::make_shared<const State>(std::move(calibration), threads);
  corrects_ = !state_->calibration.corrections.empty();
}

Classifier Classifier::after_corrections() const {
  Classifier result = *this;
  result.corrects_ = false;
  return result;
}

const Corrector& Classifier::corrector() const noexcept { return state_->corrector; }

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
  classify({count, n_hits, e_sp}, results, nullptr, gains);
}

void Classifier::classify(const RawEvents& events, Result* results, Extended* extended,
                          Gains gains) const noexcept {
  const State& state = *state_;
  if (!corrects_ && events.n_hits != nullptr &&
      (events.e_sp != nullptr || !state.table.has_energy)) {
    state.classify(events.n_hits, events.e_sp, events.size, gains, results, extended);
    return;
  }
  constexpr std::size_t chunk = 256;
  // NOLINTBEGIN(*-member-init): the corrector fills what is read.
  std::array<float, chunk> n_hits;
  std::array<float, chunk> e_sp;
  std::array<Status, chunk> status;
  // NOLINTEND(*-member-init)
  for (std::size_t first = 0; first < events.size; first += chunk) {
    const std::size_t count = std::min(chunk, events.size - first);
    state.corrector.apply(corrects_ ? events : RawEvents{}, first, count,
                          {n_hits.data(), e_sp.data(), status.data()});
    state.classify(n_hits.data(), e_sp.data(), count, gains, results + first,
                   extended != nullptr ? extended + first : nullptr);
    for (std::size_t i = 0; i < count; ++i) {
      if (status[i] != Status::ok) results[first + i].status = status[i];
    }
  }
}

Posterior Classifier::posterior(Event event, Gains gains) const {
  NodeFloats probability{};
  const Status status = posterior(event, probability.data(), gains);
  Posterior result{status, state_->b_edges, {probability.begin(), probability.end()}};
  const double sum = std::reduce(result.probability.begin(), result.probability.end());
  for (double& p : result.probability) p = sum > 0 ? p / sum : 0;
  return result;
}

Status Classifier::posterior(Event event, float* probability, Gains gains) const noexcept {
  const auto n_hits = static_cast<float>(event.n_hits);
  const auto e_sp = static_cast<float>(event.e_sp);
  return posterior({1, &n_hits, &e_sp}, 0, probability, gains);
}

Status Classifier::posterior(const RawEvents& events, std::size_t index, float* probability,
                             Gains gains) const noexcept {
  const State& state = *state_;
  float n_hits = events.n_hits != nullptr ? events.n_hits[index] : NAN;
  float e_sp = events.e_sp != nullptr ? events.e_sp[index] : NAN;
  Status status = Status::ok;
  if (corrects_) state.corrector.apply(events, index, 1, {&n_hits, &e_sp, &status});
  if (status == Status::ok) {
    Result result{};
    state.table.look_up(&n_hits, &e_sp, 1, gains, &result);
    status = result.status;
  }
  if (status != Status::ok) {
    std::fill_n(probability, node_count, 0);
    return status;
  }
  const auto cell = [](const PosteriorTable::Axis& axis, float value, float gain) {
    return static_cast<int>(axis.scale.position(value, gain));
  };
  const int column = cell(state.table.hits, n_hits, gains.n);
  const int row = state.table.has_energy ? cell(state.table.energy, e_sp, gains.e) : 0;
  if (state.posteriors.quickly(column, row, probability) > 0) return status;
  const NodeValues joint = state.posteriors.mixture().joint(state.calibration.hits.cell_at(column),
                                                            state.calibration.energy.cell_at(row));
  const double scale = 1 / std::max(std::reduce(joint.begin(), joint.end()), 1e-300);
  std::ranges::transform(joint, probability,
                         [&](double p) { return static_cast<float>(p * scale); });
  return status;
}

const std::vector<double>& Classifier::posterior_b_edges() const noexcept {
  return state_->b_edges;
}

const Calibration& Classifier::calibration() const noexcept { return state_->calibration; }

std::size_t Classifier::class_count() const noexcept {
  return state_->calibration.classes.classes.size();
}

}  // namespace centmon
