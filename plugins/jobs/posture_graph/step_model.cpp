#include "jobs/posture_graph/step_model.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::posture_graph {

StepModel::StepModel(const StepView& view)
    : arm_(view.robot),
      steering_(find_steering(view.robot)),
      limits_(view.limits),
      time_limit_(view.time_limit),
      change_(view.request.start.size()) {
  if (const auto& through = view.request.through) {
    const std::vector<Transform>& poses = through->track.poses;
    for (std::size_t i = 1; i < poses.size(); ++i)
      seconds_on_path_ +=
          norm(poses[i].translation - poses[i - 1].translation) / limits_.link_speed;
  }
  const std::vector<Joint>& joints = arm_->space().joints;
  for (std::size_t j = 0; j < joints.size(); ++j) {
    // A joint with no limit covers a unit of length in a second.
    if (double& speed = limits_.most[0][j]; std::isinf(speed))
      speed = limits_.is_planar && j < 2 ? 1 : 1 / joints[j].weight;
    const auto moves_it = [&](const PoseRegion& pose) {
      return std::ranges::binary_search(arm_->joints_moving(pose.link), j);
    };
    if (std::ranges::none_of(view.request.goals, [&](const MotionGoal& goal) {
          return goal.poses.empty() || std::ranges::any_of(goal.poses, moves_it);
        }))
      idle_joints_.push_back(j);
  }
}

StateView StepModel::change_between(StateView from, StateView to) const {
  const std::vector<Joint>& joints = arm_->space().joints;
  for (std::size_t j = 0; j < joints.size(); ++j) {
    change_[j] = to[j] - from[j];
    if (joints[j].wraps) change_[j] = std::remainder(change_[j], joints[j].upper - joints[j].lower);
  }
  return change_;
}

double StepModel::least_time(StateView from, StateView to) const {
  const Space& space = arm_->space();
  const StateView change = change_between(from, to);
  double cruise = limits_.share_of(1, change, space);
  double square = limits_.share_of(2, change, space);
  if (const double curve = steering_ ? steering_->distance(from, to) : unbounded;
      curve < unbounded) {
    cruise = curve / limits_.most[0][0];
    square = curve / limits_.most[1][0];
  }
  for (const std::size_t link : limits_.links) {
    const Vector3 shift = arm_->pose(link, to).translation - arm_->pose(link, from).translation;
    cruise = std::max(cruise, norm(shift) / limits_.link_speed);
  }
  cruise = std::max(cruise, seconds_on_path_);
  // The speed is a trapezoid, or a triangle if it never reaches its limit.
  return cruise * cruise > square ? cruise + square / cruise : 2 * std::sqrt(square);
}

// Each leg is timed from rest to rest, but a blend saves the stop unless the robot changes its
// direction there. So a vehicle's leg pays for a stop at each end at which it drives backwards.
double StepModel::price_of_reversing(const Path& path) const {
  if (!steering_ || !limits_.is_planar || path.dimension != 3 || path.size() < 2) return 0;
  double seconds = 0;
  for (const std::size_t i : {std::size_t{0}, path.size() - 2}) {
    const StateView from = path[i];
    const StateView to = path[i + 1];
    if ((to[0] - from[0]) * std::cos(from[2]) + (to[1] - from[1]) * std::sin(from[2]) < 0)
      seconds += limits_.most[0][0] / limits_.most[1][0];
  }
  return seconds;
}

double StepModel::time_of(const Leg& leg) const {
  if (!leg.path.times.empty()) return leg.path.times.back() + price_of_reversing(leg.path);
  if (limits_.is_planar) return leg.cost / limits_.most[0][0];
  double seconds = 0;
  for (std::size_t i = 1; i < leg.path.size(); ++i)
    seconds += limits_.share_of(1, change_between(leg.path[i - 1], leg.path[i]), arm_->space());
  return seconds;
}

double StepModel::travel_price(StateView from, StateView to) const {
  constexpr double share = 0.02;
  const StateView change = change_between(from, to);
  double seconds = 0;
  for (std::size_t j = limits_.is_planar ? 2 : 0; j < change.size(); ++j)
    seconds += std::abs(change[j]) / limits_.most[0][j];
  return share * seconds;
}

std::optional<State> StepModel::predict_end(StateView from, const MotionGoal& goal,
                                            const IkSolver* solver, Context context) const {
  if (goal.poses.empty()) return goal.state;
  std::vector<IkTarget> targets;
  targets.reserve(goal.poses.size());
  for (const PoseRegion& region : goal.poses) {
    const Transform pose = region.nearest(arm_->pose(region.link, from), region.tolerance.exact());
    // As a line does, this keeps what the goal leaves free, if the arm has the joints for that.
    targets.push_back(arm_->joints_moving(region.link).size() < 6
                          ? region.target_at(pose, region.tolerance)
                          : IkTarget{region.link, pose, region.point});
  }
  std::optional<State> end = arm_->solve_nearby(*solver, {targets, from}, context);
  return end && arm_->space().joint_past_limit(*end) == nullptr ? end : std::nullopt;
}

}  // namespace vernier::posture_graph
