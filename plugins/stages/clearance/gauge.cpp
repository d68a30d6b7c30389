#include "stages/clearance/gauge.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::clearance {
namespace {

/// Measuring so many states at a time fills a checker's vectors, and wastes little after a fault.
constexpr std::size_t batch = 16;

}  // namespace

void Gauge::calibrate(States path) {
  const Space& space = arm_.space();
  levers_.assign(space.dimension(), 0);
  for (const std::size_t i : {std::size_t{0}, path.count / 2, path.count - 1}) {
    for (std::size_t link = 0; link < arm_.links().size(); ++link) {
      const std::vector<Arm::Twist> columns = arm_.jacobian(link, path[i]);
      for (std::size_t j = 0; j < columns.size(); ++j)
        levers_[j] = std::max(levers_[j], norm(columns[j].linear));
    }
  }
  // Shapes and what they carry reach beyond the links' origins.
  double overhang = space.radius;
  for (std::size_t j = 0; j < levers_.size(); ++j) {
    if (space.joints[j].angular) overhang = std::max(overhang, 0.2 * levers_[j]);
  }
  for (std::size_t j = 0; j < levers_.size(); ++j) {
    if (space.joints[j].angular) levers_[j] += overhang;
    if (levers_[j] == 0) levers_[j] = space.joints[j].weight;
  }
}

double Gauge::travel(StateView from, StateView to) const {
  double square = 0;
  for (std::size_t j = 0; j < levers_.size(); ++j)
    square += std::pow(levers_[j] * (to[j] - from[j]), 2);
  return std::sqrt(square);
}

bool Gauge::at(States states, const DistanceRequest& request, const Visit& visit,
               Context context) const {
  for (std::size_t first = 0; first < states.count; first += batch) {
    const States some{states[first].data(), std::min(batch, states.count - first),
                      states.dimension};
    for (const NearPair& pair : distances_.nearest_pairs(some, request, context)) {
      if (visit({first + pair.state, 0, some[pair.state]}, pair)) return true;
    }
  }
  return false;
}

bool Gauge::along(States path, const DistanceRequest& request, const Visit& visit,
                  Context context) const {
  constexpr double most_in_motion = 2e4;
  Path states{path.dimension};
  std::vector<std::pair<std::size_t, double>> places;
  const auto measure = [&] {
    const auto visit_place = [&](const Sample& sample, const NearPair& pair) {
      return visit({places[sample.segment].first, places[sample.segment].second, sample.state},
                   pair);
    };
    const bool has_ended = at(states.states(), request, visit_place, context);
    states.values.clear();
    places.clear();
    return has_ended;
  };
  if (path.count > 0) {
    states.add(path[0]);
    places.emplace_back(0, 0);
  }
  // A trajectory's states may lie far closer together than samples need to.
  double since_sample = 0;
  for (std::size_t i = 0; i + 1 < path.count; ++i) {
    if (i % 64 == 63) context.throw_if_stopped();
    const double length = travel(path[i], path[i + 1]);
    if (i + 2 < path.count &&
        since_sample + length + travel(path[i + 1], path[i + 2]) < spacing()) {
      since_sample += length;
      continue;
    }
    since_sample = 0;
    const int count = 1 + static_cast<int>(std::min(length / spacing(), most_in_motion));
    for (int k = 1; k <= count; ++k) {
      const double fraction = 1.0 * k / count;
      for (std::size_t j = 0; j < path.dimension; ++j)
        states.values.push_back(path[i][j] + fraction * (path[i + 1][j] - path[i][j]));
      places.emplace_back(i, fraction);
      if (places.size() == batch && measure()) return true;
    }
  }
  return measure();
}

}  // namespace vernier::clearance
