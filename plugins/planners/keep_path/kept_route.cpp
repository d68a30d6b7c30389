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

Path KeptRoute::prepared(Path path, Context context) const {
  constexpr double widening = 1.25;
  if (chassis_.turning_radius == 0 || path.size() < 2) return path;
  const double widest = 1 / (widening * chassis_.turning_radius);
  const Path fine = subdivided(path, scale_ / 4);
  std::vector<Segment> arcs = segments_of(fine, 0, fine.size() - 1);
  // The stretch takes in the last tight arcs, and ever more of the way before them.
  std::size_t first = arcs.size();
  double since_tight = 0;
  bool is_tight = false;
  for (const double lead : {1.0, 3.0, 8.0}) {
    for (; first > 0 && since_tight < lead * scale_; --first) {
      Segment& arc = arcs[first - 1];
      const double excess = std::abs(arc.curvature()) / widest;
      since_tight = excess > 1 && lead == 1 ? 0 : since_tight + std::abs(arc.length);
      is_tight = is_tight || excess > 1;
      arc.length *= std::max(excess, 1.0);
    }
    if (!is_tight) break;
    const Pose from = to_pose(fine[first]);
    const auto wider =
        bent_to(from, std::span(arcs).subspan(first), to_pose(fine.back()), {widest});
    if (!wider) continue;
    Path curve = path_from(from);
    append_segments(curve, *wider, to_pose(fine.back()));
    if (is_sound(curve, context))
      return without_inner_states(spliced(fine, first, fine.size() - 1, curve));
  }
  return path;
}

bool KeptRoute::bend(StateView start, const Path& remainder, std::size_t last, StateView to,
                     Choice& choice, Context context) const {
  constexpr double gentle = 0.15;
  const double tightest = tightest_curvature(chassis_);
  const std::vector<Segment> given = segments_of(remainder, 0, last);
  // A vehicle that moves should not have to jerk its wheels at once, if it can help that.
  for (const bool tapers : {true, false}) {
    if (tapers && Rolling::at(start, context).gear() == 0) continue;
    const auto arcs = bent_to(to_pose(start), given, to_pose(to), {tightest, tapers});
    if (!arcs || arcs->empty()) continue;
    double change = 0;
    for (std::size_t i = 0; i < given.size(); ++i)
      change = std::max(change, std::abs((*arcs)[i].curvature() - given[i].curvature()) / tightest);
    if (change >= choice.change) continue;
    Path curve = path_from(to_pose(start));
    append_segments(curve, *arcs, to_pose(to));
    if (last + 1 < remainder.size())
      curve = without_inner_states(spliced(remainder, 0, last, curve));
    if (is_sound(curve, context)) choice = {std::move(curve), change};
    if (choice.change <= gentle) return true;
  }
  return false;
}

bool KeptRoute::bend_to_any(StateView start, const Path& remainder, const Path& goals,
                            Choice& choice, Context context) const {
  constexpr std::size_t most_tried = 16;
  Pose end = to_pose(start);
  for (const Segment& arc : segments_of(remainder, 0, remainder.size() - 1)) end = arc.end(end);
  const State unbent{end.position.x, end.position.y, end.yaw};
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    // The first goal is the middle of its region. Leaving that weighs a little more than bending
    // does. A goal that is far from it belongs to another region.
    const double off_centre = apart(goals[0], goals[i]);
    ranked.emplace_back(apart(unbent, goals[i]) + (off_centre < scale_ ? 1.2 * off_centre : 0), i);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), most_tried));
  return std::ranges::any_of(ranked, [&](const auto& each) {
    Choice own;
    const bool is_gentle =
        bend(start, remainder, remainder.size() - 1, goals[each.second], own, context);
    // A goal that is farther off must make the steering clearly gentler.
    if (own.change < 0.5 * choice.change) choice = std::move(own);
    return is_gentle;
  });
}

std::optional<Path> KeptRoute::rejoin(StateView start, const Path& goals, Context context) const {
  if (last_.size() < 2) return std::nullopt;
  const std::optional<State> goal = goal_near_end(goals);
  if (!goal) return std::nullopt;
  const bool has_same_end = apart(last_.back(), *goal) < 1e-9;
  for (const Path& remainder : remainders(start, Rolling::at(start, context).gear())) {
    Choice choice;
    // Returns whether a bend is gentle that meets the path between two distances ahead.
    const auto meets = [&](double nearest, double farthest, double growth) {
      double covered = 0;
      for (std::size_t last = 1; last + 1 < remainder.size() && has_same_end && nearest < farthest;
           ++last) {
        covered += norm(to_point(remainder[last]) - to_point(remainder[last - 1]));
        if (covered < nearest) continue;
        if (bend(start, remainder, last, remainder[last], choice, context)) return true;
        nearest *= growth;
      }
      return false;
    };
    const bool is_long = has_same_end && motions_.space().length(remainder) > 20 * scale_;
    if (!meets(2 * scale_, 20 * scale_, 2) && !is_long)
      bend_to_any(start, remainder, goals, choice, context);
    // An obstacle may leave no room but on the path itself, which the vehicle must then meet
    // sooner.
    if (!choice.path) meets(scale_ / 4, 4 * scale_, 1.25);
    if (choice.path) return std::move(choice.path);
  }
  return KeptPath::rejoin(start, goals, context);
}

}  // namespace vernier::keep_path
