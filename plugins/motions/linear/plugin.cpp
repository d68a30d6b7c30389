#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "motions/linear/line_follower.hpp"

namespace vernier::linear {

class Linear final : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "linear";
    about.summary = "Moves the tool in a straight line, and turns it evenly";
    about.needs_scene = true;
    about.follows_scene = true;
  }

  explicit Linear(const Setup& setup) : arm_(setup), checker_(setup.checker()) {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    return follow_lines(request, *arm_, *checker_, context);
  }

 private:
  kinematics::RobotArm arm_;
  std::shared_ptr<const Checker> checker_;
};

}  // namespace vernier::linear

VERNIER_PLUGIN(vernier::linear::Linear)
