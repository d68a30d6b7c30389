#include "stages/retime/limits.hpp"

#include <fmt/format.h>

#include <vernier/robot_model.hpp>

#include "stages/retime/limits_file.hpp"

namespace vernier::retime {
namespace {

using kinematics::unlimited;

/// A key that takes one number for all joints, or one for each joint that the config plans for. A
/// request may plan for only some of those.
std::vector<double> per_joint(const Setup& setup, const char* key, const Space& space) {
  std::vector<double> given = setup.has(key) ? setup[key].reals() : std::vector{unlimited};
  if (given.size() == 1) return std::vector(space.dimension(), given.front());

  std::vector<Joint> configured = space.joints;
  if (const auto robot = setup.robot().find<Articulated>()) {
    configured = robot->model().space_of(robot->model().planned_joints()).joints;
  }
  if (given.size() != configured.size()) {
    setup[key].refuse(
        fmt::format("give one number, or one for each of the {} joints", configured.size()));
  }
  if (std::ranges::equal(configured, space.joints, {}, &Joint::name, &Joint::name)) return given;

  std::vector<double> values;
  for (const Joint& joint : space.joints) {
    const auto found = std::ranges::find(configured, joint.name, &Joint::name);
    if (found == configured.end()) {
      setup[key].refuse(fmt::format(
          "the request moves '{}', which this list leaves out; set robot.group to the request's",
          joint.name));
    }
    values.push_back(given[found - configured.begin()]);
  }
  return values;
}

std::optional<double> optional_real(const Setup& setup, const char* key) {
  return setup.has(key) ? std::optional(setup[key].real()) : std::nullopt;
}

}  // namespace

double Bound::time_for(StateView change) const {
  double time = 0;
  if (!weights.empty()) {
    const double x = weights[0] * change[0];
    const double y = weights[1] * change[1];
    time = std::sqrt(x * x + y * y) / std::min(most[0], most[1]);
  }
  for (std::size_t j = weights.size(); j < most.size(); ++j)
    time = std::max(time, std::abs(change[j]) / most[j]);
  return time;
}

RobotLimits::RobotLimits(const Setup& setup) {
  const Space space = setup.space();
  if (setup.find_grid()) weights_ = {space.joints[0].weight, space.joints[1].weight};
  const LimitsFile file = setup.has("joint_limits")
                              ? read_limits_file(setup["joint_limits"].text(), setup)
                              : LimitsFile{std::vector<kinematics::JointLimits>(space.dimension())};
  joints_ = file.joints;
  velocity_ = {file.default_velocity_share, optional_real(setup, "velocity_scale")};
  acceleration_ = {file.default_acceleration_share, optional_real(setup, "acceleration_scale")};

  const std::vector<double> velocities = per_joint(setup, "max_velocity", space);
  const std::vector<double> accelerations = per_joint(setup, "max_acceleration", space);
  const std::vector<double> jerks = per_joint(setup, "max_jerk", space);
  const auto is_listed = [&](const char* key) {
    return setup.has(key) && setup[key].reals().size() > 1;
  };
  for (std::size_t j = 0; j < joints_.size(); ++j) {
    has_own_limits_.push_back({is_listed("max_acceleration") || joints_[j].acceleration < unlimited,
                               is_listed("max_jerk") || joints_[j].jerk < unlimited});
    joints_[j].tighten(
        {.velocity = velocities[j], .acceleration = accelerations[j], .jerk = jerks[j]});
    if (const double own = space.joints[j].max_velocity; own > 0) {
      joints_[j].tighten({.velocity = own});
    }
  }
}

void RobotLimits::request(double velocity_share, double acceleration_share) {
  const auto if_set = [](double share) { return share > 0 ? std::optional(share) : std::nullopt; };
  velocity_.requested = if_set(velocity_share);
  acceleration_.requested = if_set(acceleration_share);
}

kinematics::JointLimits RobotLimits::scaled(std::size_t joint) const {
  const auto or_one = [](double most) { return most == unlimited ? 1 : most; };
  kinematics::JointLimits most = joints_[joint];
  most.velocity = velocity_.share() * or_one(most.velocity);
  most.acceleration = acceleration_.share() * or_one(most.acceleration);
  return most;
}

Limits RobotLimits::scaled() const {
  Limits bounds{{{}, weights_}, {{}, weights_}, {{}, weights_}};
  for (std::size_t j = 0; j < joints_.size(); ++j) {
    const kinematics::JointLimits most = scaled(j);
    bounds.velocity.most.push_back(most.velocity);
    bounds.acceleration.most.push_back(most.acceleration);
    bounds.jerk.most.push_back(most.jerk);
  }
  return bounds;
}

}  // namespace vernier::retime
