#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "motions/follow/passes.hpp"

namespace vernier::follow {

class Follow final : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "follow";
    about.summary = "Moves the tool along the path that a query gives as `through`";
    about.needs_scene = true;
    about.follows_scene = true;
    about.real("back_off", 0.05, "How far the tool backs off the path, for an approach or a break")
        .between(0, 10)
        .unit("m");
  }

  explicit Follow(const Setup& setup) : arm_(setup), back_off_(setup["back_off"].real()) {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    if (!request.through) throw InputError("the motion 'follow' needs 'through', and no goal");
    return follow_in_passes(request, *request.through, *arm_, back_off_, context);
  }

 private:
  kinematics::RobotArm arm_;
  double back_off_;
};

}  // namespace vernier::follow

VERNIER_PLUGIN(vernier::follow::Follow)
