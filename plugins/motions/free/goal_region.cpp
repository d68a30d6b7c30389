#include "motions/free/goal_region.hpp"

#include <numbers>

#include "lib/steering/curve.hpp"

namespace vernier::free_motion {

using namespace steering;
using steering::Pose;

namespace {

constexpr double whole_turn = 2 * std::numbers::pi;
/// A pose uses at most this share of the tolerances. At the very rim, noise would put it outside.
constexpr double outermost = 0.9;

/// Returns where the circle or the line that a vehicle drives from a pose comes nearest to a point.
Pose nearest_on_circle(const Pose& from, double curvature, Point point) {
  const Point seen = rotated(point - from.position, heading(-from.yaw));
  if (std::abs(curvature) < 1e-9) return Segment{seen.x, 0}.end(from);
  const double turn = std::atan2(curvature * seen.x, 1 - curvature * seen.y);
  return Segment{turn / curvature, turn}.end(from);
}

}  // namespace

double GoalRegion::offset_of(StateView state) const {
  const auto share = [](double miss, double allowed) { return miss < 1e-9 ? 0 : miss / allowed; };
  const double turn = std::abs(std::remainder(state[2] - goal_.state[2], whole_turn));
  return std::max(share(norm(to_point(state) - to_point(goal_.state)), request_.tolerance),
                  goal_.takes_any_heading ? 0 : share(turn, request_.yaw_tolerance));
}

double GoalRegion::score_of(const State& pose, const Steering* steering) const {
  const double length = steering != nullptr ? steering->distance(request_.start, pose) : 0;
  // Stopping short saves no more than the distance, so that alone is never worth it.
  return (std::isinf(length) ? 0 : length) + 3 * norm(to_point(pose) - to_point(goal_.state)) +
         offset_of(pose) * (request_.tolerance + request_.yaw_tolerance);
}

bool GoalRegion::is_worth(const State& pose, const Steering* steering) const {
  State exact = goal_.state;
  if (goal_.takes_any_heading) exact[2] = pose[2];
  return score_of(pose, steering) < score_of(exact, steering) - 1e-9;
}

std::vector<State> GoalRegion::poses(const Chassis& chassis, const Steering* steering) const {
  const Pose start = to_pose(request_.start);
  const Pose goal = to_pose(goal_.state);
  std::vector<std::pair<double, State>> scored;
  const auto add = [&](Point position, double yaw) {
    const State state{position.x, position.y,
                      start.yaw + std::remainder(yaw - start.yaw, whole_turn)};
    if (offset_of(state) <= outermost + 1e-9) scored.emplace_back(score_of(state, steering), state);
  };

  // These are one arc away, and perhaps a turn on the spot.
  const double tightest =
      1 / std::max(chassis.turning_radius, circumscribed_radius(chassis.footprint) / 4);
  add(start.position, goal.yaw);
  for (int i = -8; i <= 8; ++i) {
    const Pose end =
        nearest_on_circle(start, 0.999 * tightest * i * std::abs(i) / 64, goal.position);
    add(end.position, end.yaw);
    add(end.position, goal.yaw);
  }

  const double turn =
      goal_.takes_any_heading ? whole_turn / 2 : std::min(request_.yaw_tolerance, whole_turn / 2);
  const int headings = static_cast<int>(std::ceil(turn / 0.6));
  for (int k = -headings; k <= headings; ++k) {
    const double yaw = goal.yaw + turn * k / (headings + 0.5);
    if (k != 0) add(goal.position, yaw);
    for (int i = 0; i < 24 && request_.tolerance > 0; ++i) {
      const double share = std::array{0.25, 0.5, outermost}[i / 8];
      add(goal.position + share * request_.tolerance * heading(goal.yaw + i * whole_turn / 8), yaw);
    }
  }
  std::ranges::sort(scored);
  std::vector<State> states;
  states.reserve(scored.size());
  for (auto& each : scored) states.push_back(std::move(each.second));
  return states;
}

}  // namespace vernier::free_motion
