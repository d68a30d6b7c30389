#include <vernier/blend.hpp>
#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "motions/blend/braking.hpp"
#include "motions/blend/corner.hpp"
#include "motions/blend/driving_stop.hpp"

namespace vernier::blend {

class CornerBlender final : public Blender {
 public:
  static void describe(Description& about) {
    about.name = "blend";
    about.summary =
        "Joins two steps of a job without a stop, and joins a path on to a moving start";
    about.follows_scene = true;
  }

  explicit CornerBlender(const Setup& setup)
      : arm_(setup), robot_{*arm_, setup.robot(), setup.map()} {}

  void blend(const BlendRequest& request, const Offer& offer, Context context) override {
    cut_corner(request, robot_, offer, context);
  }
  void stop(const Instant& start, const MotionLimits& limits, const Offer& offer,
            Context context) override {
    const auto vehicle = robot_.robot.find<Vehicle>();
    if (vehicle && !vehicle->chassis().holonomic)
      return offer_driving_stops(start, vehicle->chassis(), limits, offer, context);
    offer_stops(start, limits, robot_, offer, context);
  }

 private:
  kinematics::RobotArm arm_;
  RobotInScene robot_;
};

}  // namespace vernier::blend

VERNIER_PLUGIN(vernier::blend::CornerBlender)
