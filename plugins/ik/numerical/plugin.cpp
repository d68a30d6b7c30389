#include <vernier/plugin.hpp>

#include "ik/numerical/descent.hpp"

namespace vernier::numerical {
namespace {

class Numerical final : public IkSolver {
 public:
  static void describe(Description& about) {
    about.name = "numerical";
    about.summary = "Inverse kinematics for any tree of joints, by damped least squares";
    about.needs_scene = true;
  }

  explicit Numerical(const Setup& setup)
      : tree_(setup.robot().find<Geometry>()->assembly(), setup.space()) {}

  Path solve(const IkRequest& request, Context /*context*/) const override {
    Path solutions;
    if (const std::optional<State> state = descend(tree_, request)) solutions.add(*state);
    return solutions;
  }

 private:
  JointTree tree_;
};

}  // namespace
}  // namespace vernier::numerical

VERNIER_PLUGIN(vernier::numerical::Numerical)
