// What blends and stops need to know of the robot.
#pragma once

#include <vernier/load_check.hpp>
#include <vernier/motion.hpp>

namespace vernier::blend {

/// The arm has no links if the robot has none.
struct RobotInScene {
  const Arm& arm;
  Object robot;
  Object map;
};

/// Tests a curve against those of a step's limits that depend on the robot's links.
class LinkLimits {
 public:
  LinkLimits(const RobotInScene& robot, const MotionLimits& limits)
      : arm_(robot.arm), limits_(limits) {
    if (limits.rules.limits_loads()) loads_.emplace(robot.robot, robot.map, limits.rules);
  }

  bool allow_speeds(const Path& curve) const {
    return std::ranges::all_of(limits_.links, [&](std::size_t link) {
      return peak_speed(curve, OriginOf{arm_, link}) <= limits_.link_speed * (1 + 5e-5);
    });
  }
  bool allow_loads(const Path& curve) const {
    return !loads_ || loads_->worst_strain(curve).speed >= 1;
  }
  /// Tests one instant, and leaves some room for the instants near it.
  bool allow_loads(const Instant& now) const {
    return allowed_speed(now.position, now.velocity, now.acceleration) >= 1.0005;
  }
  /// This is a far quicker test of one state.
  bool allow_loads(const Path& curve, std::size_t i) const {
    return allowed_speed(curve[i], curve.velocity(i), curve.acceleration(i)) >= 1;
  }

 private:
  /// Returns the share of its speed at which an instant keeps to the limits on loads.
  double allowed_speed(StateView state, StateView velocity, StateView acceleration) const {
    return loads_ ? loads_->strain(loads_->dynamics().loads(state, velocity, acceleration)).speed
                  : unbounded;
  }

  const Arm& arm_;
  const MotionLimits& limits_;
  std::optional<LoadCheck> loads_;
};

}  // namespace vernier::blend
