#include "planners/keep_path/kept_route.hpp"

#include "lib/steering/bending.hpp"
#include "lib/steering/rolling.hpp"

namespace vernier::keep_path {

using namespace steering;
using steering::Pose;

KeptRoute::KeptRoute(const Setup& setup)
    : KeptPath(setup),
      chassis_(*motions_.steered()),
      reach_(circumscribed_radius(chassis_.footprint)),
      scale_(std::max(chassis_.turning_radius, reach_)) {}

double KeptRoute::cost_of(const Path& path, Context context) const {
  double manoeuvres = 0;
  int gear = Rolling::at(path.front(), context).gear();
  for (std::size_t i = 1; i < path.size(); ++i) {
    const int next = Chassis::direction(path[i - 1], path[i]);
    if (next != gear && gear != 0) manoeuvres += reach_;
    if (next == 0) manoeuvres += reach_ / 2 * std::abs(path[i][2] - path[i - 1][2]);
    gear = next;
  }
  return KeptPath::cost_of(path, context) +
         manoeuvres * (motions_.grid() != nullptr ? motions_.grid()->state().min_cost : 1);
}

std::vector<Path> KeptRoute::remainders(StateView start, int gear) const {
  struct Place {
    double distance;
    std::size_t motion;
    State state;
    int gear;
  };
  // Each run between two stops has one nearest place.
  const Path path = subdivided(last_, scale_ / 4);
  const double yaw_weight = motions_.space().joints[2].weight;
  std::vector<Place> places;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const State near = motions_.space().unwrap(start, path[i]);
    double along = 0;
    double square = 1e-300;
    for (std::size_t j = 0; j < 3; ++j) {
      const double weight = j == 2 ? yaw_weight * yaw_weight : 1;
      along += weight * (near[j] - path[i][j]) * (path[i + 1][j] - path[i][j]);
      square += weight * std::pow(path[i + 1][j] - path[i][j], 2);
    }
    const double share = std::clamp(along / square, 0.0, 1.0);
    const State state = along_arc(path[i], path[i + 1], share);
    Place place{apart(start, state), share > 0.999 ? i + 1 : i, state,
                Chassis::direction(path[i], path[i + 1])};
    if (places.empty() || places.back().gear != place.gear) {
      places.push_back(std::move(place));
    } else if (place.distance < places.back().distance) {
      places.back() = std::move(place);
    }
  }
  if (places.empty()) return {};

  // An error in the pose must not send the vehicle back to a cusp that it has all but reached. So
  // of runs that are about as near, one in the present gear comes first, and then the later.
  const double near_enough =
      std::ranges::min(places, {}, &Place::distance).distance + 0.08 * scale_;
  std::erase_if(places, [&](const Place& place) { return place.distance > near_enough; });
  std::ranges::reverse(places);
  std::ranges::stable_partition(
      places, [&](const Place& place) { return gear != 0 && place.gear == gear; });
  std::vector<Path> all;
  for (const Place& place : places) {
    Path& rest = all.emplace_back(Path{3, place.state});
    for (std::size_t i = place.motion + 1; i < path.size(); ++i) rest.add(path[i]);
  }
  return all;
}

std::optional<Path> KeptRoute::bend(StateView start, const Path& remainder, std::size_t last,
                                    StateView to, Context context) const {
  const auto arcs = bent_to(to_pose(start), segments_of(remainder, 0, last), to_pose(to),
                            {tightest_curvature(chassis_)});
  if (!arcs || arcs->empty()) return std::nullopt;
  Path curve = path_from(to_pose(start));
  append_segments(curve, *arcs, to_pose(to));
  if (last + 1 < remainder.size()) curve = without_inner_states(spliced(remainder, 0, last, curve));
  return is_sound(curve, context) ? std::optional(std::move(curve)) : std::nullopt;
}

std::optional<Path> KeptRoute::bend_to_any(StateView start, const Path& remainder,
                                           const Path& goals, Context context) const {
  constexpr std::size_t most_tried = 6;
  Pose end = to_pose(start);
  for (const Segment& arc : segments_of(remainder, 0, remainder.size() - 1)) end = arc.end(end);
  // The best goal is near to where the arcs lead unbent, and to where the path has ended so far.
  const State unbent{end.position.x, end.position.y, end.yaw};
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t i = 0; i < goals.size(); ++i)
    ranked.emplace_back(apart(unbent, goals[i]) + apart(last_.back(), goals[i]) / 2, i);
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), most_tried));
  for (const auto& [distance, i] : ranked) {
    if (auto path = bend(start, remainder, remainder.size() - 1, goals[i], context)) return path;
  }
  return std::nullopt;
}

std::optional<Path> KeptRoute::rejoin(StateView start, const Goals& goals, Context context) const {
  if (last_.size() < 2) return std::nullopt;
  const std::optional<State> goal = goal_near_end(goals(/*all=*/false));
  if (!goal) return std::nullopt;
  const bool has_same_end = apart(last_.back(), *goal) < 1e-9;
  const std::vector<Path> candidates = remainders(start, Rolling::at(start, context).gear());
  for (const Path& remainder : candidates) {
    double covered = 0;
    double horizon = 2 * scale_;
    for (std::size_t last = 1; last + 1 < remainder.size() && has_same_end && horizon < 20 * scale_;
         ++last) {
      covered += norm(to_point(remainder[last]) - to_point(remainder[last - 1]));
      if (covered < horizon) continue;
      if (auto path = bend(start, remainder, last, remainder[last], context)) return path;
      horizon *= 2;
    }
    if (auto path = bend(start, remainder, remainder.size() - 1, *goal, context)) return path;
    if (auto path = bend_to_any(start, remainder, goals(/*all=*/true), context)) return path;
  }
  return KeptPath::rejoin(start, goals, context);
}

}  // namespace vernier::keep_path
