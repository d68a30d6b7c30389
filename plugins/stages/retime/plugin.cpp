#include <vernier/plugin.hpp>

#include "stages/retime/driving.hpp"
#include "stages/retime/even_driving.hpp"
#include "stages/retime/load_limits.hpp"
#include "stages/retime/retimer.hpp"

namespace vernier::retime {

class Retime final : public Stage, public Limiter, public RateLimits {
 public:
  static void describe(Description& about) {
    about.name = "retime";
    about.summary = "Adds times, velocities and accelerations within the robot's limits";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about
        .real("max_velocity",
              "One for all joints, or one each. The URDF's limits apply too; 1 where there is none")
        .list()
        .above(0);
    about.real("max_acceleration", "One for all joints, or one each; 1 where there is none")
        .list()
        .above(0);
    about
        .real("max_jerk",
              "One for all joints, or one each. With none, acceleration changes in steps")
        .list()
        .above(0);
    about.path("joint_limits",
               "A MoveIt joint_limits.yaml, whose limits apply too. Its position limits hold for "
               "the planner as well");
    about
        .real("velocity_scale", "The share of the velocity limits to use; the file's default, or 1")
        .above(0)
        .at_most(1);
    about.real("acceleration_scale", "The same for the acceleration limits").above(0).at_most(1);
    declare_load_limits(about);
    about.real("time_step", 0.1, "The longest time between two states").at_least(1e-4).unit("s");
    about.real("rate", "Give states at exactly this rate, as a streaming controller takes them")
        .above(0)
        .at_most(1e5)
        .unit("Hz");
    about.boolean("blend", true,
                  "Round corners and take faster ways where that is free and no more expensive, "
                  "instead of stopping at each corner");
  }

  explicit Retime(const Setup& setup)
      : motions_(setup),
        limits_(setup),
        robot_(setup.robot()),
        map_(setup.map()),
        links_(setup.robot().find<Geometry>()),
        options_{setup["time_step"].real(), setup.has("rate") ? 1 / setup["rate"].real() : 0,
                 setup["blend"].boolean()},
        rules_{options_.period, options_.time_step} {
    read_load_limits(setup, rules_);
  }

  Path improve(const Path& path, Context context) override {
    Limits limits = limits_.scaled();
    if (motions_.steered() != nullptr) return drive(path, limits, context);
    limits.tool = tool_speed_;
    if (rules_.effort_scale < HUGE_VAL) warn_of_massless_loads(map_, massless_, context);
    std::optional<LoadCheck> loads;
    if (rules_.limits_loads()) {
      limits.loads = &loads.emplace(robot_, map_, rules_);
      require_holdable(path, *loads, motions_.space(), /*only_ends=*/true);
    }
    return make_trajectory(path, motions_, limits, options_, context);
  }

  void narrow(std::size_t joint, double& lower, double& upper) const override {
    lower = std::max(lower, limits_.joint(joint).lower);
    upper = std::min(upper, limits_.joint(joint).upper);
  }
  void scale(double velocity, double acceleration) override {
    limits_.request(velocity, acceleration);
  }
  void limit_speed(const std::string& link, double speed) override {
    tool_speed_ = links_ ? ToolSpeed(links_->assembly(), link, speed) : ToolSpeed();
  }
  double rate_limit(std::size_t joint, int order) const override {
    // One number for all joints is in m/s^2, and says nothing of how quickly a vehicle can steer.
    if (motions_.steered() != nullptr && joint == yaw && order > 1 &&
        !limits_.has_own_limit(yaw, order))
      return kinematics::unlimited;
    const kinematics::JointLimits most = limits_.scaled(joint);
    return order == 1 ? most.velocity : order == 2 ? most.acceleration : most.jerk;
  }
  void set_tool(std::size_t link) override { rules_.tool = link; }
  TimingRules rules() const override { return rules_; }

 private:
  Path drive(const Path& path, const Limits& limits, Context context) const {
    if (options_.period == 0 && std::ranges::min(limits.jerk.most) == kinematics::unlimited)
      return time_driving(path, motions_, limits, rate_limit(yaw, 2), options_.time_step, context);
    const double tick = options_.period > 0 ? options_.period : std::min(options_.time_step, 0.04);
    return time_driving_evenly(path, motions_, limits, {rate_limit(yaw, 2), rate_limit(yaw, 3)},
                               tick, context);
  }

  paths::Motions motions_;
  RobotLimits limits_;
  Object robot_;
  Object map_;
  /// Null for a robot without links.
  std::shared_ptr<const Geometry> links_;
  ToolSpeed tool_speed_;
  RetimeOptions options_;
  TimingRules rules_;
  /// These objects have had their warning.
  std::set<std::string> massless_;
};

}  // namespace vernier::retime

VERNIER_PLUGIN(vernier::retime::Retime)
