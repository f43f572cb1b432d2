#include "centmon/core/class_borders.hpp"

#include <cmath>

namespace centmon {
namespace {

struct Point {
  Event at;
  int found = -1;
};

class Tracer {
 public:
  explicit Tracer(const Classifier& classifier) : classifier_(classifier.after_corrections()) {}

  [[nodiscard]] Point probe(Event at) const {
    return {at, classifier_.classify(at).centrality_class};
  }

  /// Adds each place between two points where one class gives way to another.
  void crossings(Point from, Point to, std::vector<Event>& found) const {
    for (int borders = 0; from.found != to.found && borders < max_classes; ++borders) {
      Point beyond = to;
      for (int halvings = 0; halvings < 12; ++halvings) {
        const Point middle =
            probe({(from.at.n_hits + beyond.at.n_hits) / 2, (from.at.e_sp + beyond.at.e_sp) / 2});
        (middle.found == from.found ? from : beyond) = middle;
      }
      if (from.found >= 0 && beyond.found >= 0) found.push_back(beyond.at);
      from = beyond;
    }
  }

 private:
  Classifier classifier_;
};

std::array<float, 4> segment(Event a, Event b) {
  return {static_cast<float>(a.n_hits), static_cast<float>(a.e_sp), static_cast<float>(b.n_hits),
          static_cast<float>(b.e_sp)};
}

Event mean_of(const std::vector<Event>& events) {
  Event sum;
  for (const Event& event : events) sum = {sum.n_hits + event.n_hits, sum.e_sp + event.e_sp};
  const double count = events.empty() ? NAN : static_cast<double>(events.size());
  return {sum.n_hits / count, sum.e_sp / count};
}

/// Joins the places where borders cross the sides of a small square.
void join(const std::vector<Event>& crossings, ClassBorders& borders) {
  if (crossings.size() == 2) borders.segments.push_back(segment(crossings[0], crossings[1]));
  if (crossings.size() < 3) return;
  for (const Event& crossing : crossings)
    borders.segments.push_back(segment(crossing, mean_of(crossings)));
}

}  // namespace

ClassBorders ClassBorders::of(const Classifier& classifier) {
  constexpr std::size_t steps = 160;
  const Grid& grid = classifier.calibration().data.grid;
  const bool plane = !grid.e_edges.empty();
  const Tracer tracer(classifier);
  const auto column = [&](std::size_t i) {
    std::vector<Point> points(plane ? steps + 1 : 1);
    for (std::size_t j = 0; j < points.size(); ++j) {
      points[j] = tracer.probe({grid.n_edges.back() * static_cast<double>(i) / steps,
                                plane ? grid.e_edges.back() * static_cast<double>(j) / steps : 0});
    }
    return points;
  };

  ClassBorders borders;
  std::vector<std::vector<Event>> areas(classifier.class_count());
  std::vector<Point> left = column(0);
  for (std::size_t i = 1; i <= steps; ++i) {
    const std::vector<Point> right = column(i);
    for (std::size_t j = 0; j < left.size(); ++j) {
      if (left[j].found >= 0) areas[static_cast<std::size_t>(left[j].found)].push_back(left[j].at);
      std::vector<Event> found;
      tracer.crossings(left[j], right[j], found);
      if (!plane) {
        for (const Event& cut : found) borders.segments.push_back(segment(cut, cut));
      } else if (j < steps) {
        tracer.crossings(left[j + 1], right[j + 1], found);
        tracer.crossings(left[j], left[j + 1], found);
        tracer.crossings(right[j], right[j + 1], found);
        join(found, borders);
      }
    }
    left = right;
  }
  for (const std::vector<Event>& area : areas) {
    const Event centre = mean_of(area);
    borders.centres.push_back({static_cast<float>(centre.n_hits), static_cast<float>(centre.e_sp)});
  }
  return borders;
}

}  // namespace centmon
