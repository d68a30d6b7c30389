// Holds a trajectory to the joints' efforts, and to a limit on the tool's acceleration. The host's
// final check uses this class, so a trajectory that passes here passes there too.
#pragma once

#include <vernier/changing_scene.hpp>
#include <vernier/dynamics.hpp>
#include <vernier/rate_limits.hpp>
#include <vernier/setup.hpp>
#include <vernier/trajectory.hpp>

namespace vernier {

/// A Strain is the load that is nearest to its limit, or furthest past it.
struct Strain {
  /// The motion could be played at this share of its speed. It is 0 if a joint cannot even hold the
  /// robot still, and `value` is then the torque that this takes.
  double speed = HUGE_VAL;
  /// It is empty for the tool's acceleration.
  std::optional<std::size_t> joint{};
  double value = 0;
  double limit = 0;
  /// This is the step of the trajectory.
  std::size_t step = 0;
};

/// A LoadCheck compares a motion's loads with their limits. It counts the masses that the robot
/// carried when it was made, so make a new one after the scene has changed.
class LoadCheck {
 public:
  /// The robot must offer Robot and Geometry.
  LoadCheck(Object robot, Object map, const TimingRules& rules)
      : dynamics_(robot.find<Geometry>()->assembly(), rules.gravity, rules.tool),
        tool_acceleration_(rules.tool_acceleration) {
    const Space space = robot.find<Robot>()->space();
    efforts_.assign(space.dimension(), HUGE_VAL);
    // A joint that mimics another is driven by that joint's motor.
    for (const Body& link : dynamics_.links()) {
      if (link.variable >= 0 && link.effort > 0 && link.joint == space.joints[link.variable].name)
        efforts_[link.variable] = rules.effort_scale * link.effort;
    }
    const auto scene = map.find<ChangingScene>();
    if (!scene || rules.effort_scale == HUGE_VAL) return;
    for (const ObjectState& object : scene->changes(0).objects) {
      for (const Body& body : object.content.bodies) dynamics_.carry(body);
    }
  }

  const Dynamics& dynamics() const { return dynamics_; }
  /// Each is infinite if it is not limited.
  const State& efforts() const { return efforts_; }
  double tool_acceleration() const { return tool_acceleration_; }

  Strain strain(const Loads& loads) const {
    const double tool = norm(loads.tool_acceleration);
    Strain worst{std::sqrt(tool_acceleration_ / tool), {}, tool, tool_acceleration_};
    for (std::size_t j = 0; j < efforts_.size(); ++j) {
      const double holding = loads.holding[j];
      const double moving = loads.moving[j];
      if (std::abs(holding) > efforts_[j]) return {0, j, std::abs(holding), efforts_[j]};
      const double room = efforts_[j] - (moving < 0 ? -holding : holding);
      if (const double speed = std::sqrt(room / std::abs(moving)); speed < worst.speed)
        worst = {speed, j, std::abs(holding + moving), efforts_[j]};
    }
    return worst;
  }

  /// Samples each step of a trajectory at its ends, and between them at least three times, and
  /// whenever a joint has moved by 0.01.
  Strain worst_strain(const Path& trajectory) const {
    constexpr double spacing = 0.01;
    Strain worst;
    for (std::size_t step = 0; step + 1 < trajectory.size(); ++step) {
      const Bezier cubic = Bezier::of_step(trajectory, step);
      const Bezier velocity = cubic.derivative();
      const Bezier acceleration = velocity.derivative();
      double fastest = 0;
      for (const double rate : velocity.points.values) fastest = std::max(fastest, std::abs(rate));
      const int count =
          static_cast<int>(std::clamp(fastest * cubic.duration / spacing + 1, 4.0, 1e5));
      for (int k = 0; k <= count; ++k) {
        const double share = 1.0 * k / count;
        Strain here =
            strain(dynamics_.loads(cubic.at(share), velocity.at(share), acceleration.at(share)));
        here.step = step;
        if (here.speed < worst.speed) worst = here;
      }
    }
    return worst;
  }

 private:
  Dynamics dynamics_;
  State efforts_;
  double tool_acceleration_;
};

}  // namespace vernier
