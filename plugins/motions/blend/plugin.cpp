#include <vernier/blend.hpp>
#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "motions/blend/corner.hpp"

namespace vernier::blend {

class CornerBlender final : public Blender {
 public:
  static void describe(Description& about) {
    about.name = "blend";
    about.summary = "Joins two steps of a job without a stop, for a step's `blend`";
    about.follows_scene = true;
  }

  explicit CornerBlender(const Setup& setup) : arm_(setup) {}

  void blend(const BlendRequest& request, const Offer& offer, Context context) override {
    cut_corner(request, *arm_, offer, context);
  }

 private:
  kinematics::RobotArm arm_;
};

}  // namespace vernier::blend

VERNIER_PLUGIN(vernier::blend::CornerBlender)
