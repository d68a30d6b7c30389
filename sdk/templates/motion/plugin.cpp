// A motion that moves one joint at a time. A query picks it with `motion = "@NAME@"`.
#include <vernier/motion.hpp>
#include <vernier/vernier.hpp>

class JointByJoint : public vernier::MotionGenerator {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Moves one joint at a time";
    about.boolean("last_first", false, "Whether the last joint moves first");
  }

  explicit JointByJoint(const vernier::Setup& setup) : last_first_(setup["last_first"].boolean()) {}

  // The host checks the path that this returns, and then runs the stages on it.
  std::optional<vernier::MotionResult> generate(const vernier::MotionRequest& request,
                                                vernier::Context context) override {
    const auto checker = request.host.find<vernier::Checker>();
    const auto goals = request.host.find<vernier::GoalChecker>();
    for (std::size_t i = 0; i < request.goals.size(); ++i) {
      const vernier::State& goal = request.goals[i].state;
      if (goal.empty())
        throw vernier::InputError("@NAME@ takes joint values as a goal, not a pose");
      if (!goals->why_invalid(goal, context).empty()) continue;

      vernier::State state = request.start;
      vernier::Path path;
      path.add(state);
      for (std::size_t step = 0; step < goal.size(); ++step) {
        const std::size_t joint = last_first_ ? goal.size() - 1 - step : step;
        state[joint] = goal[joint];
        path.add(state);
      }
      if (!checker->check_path(path.states(), context)) return vernier::MotionResult{path, i};
    }
    context.explain("moving one joint at a time, the robot is blocked");
    return std::nullopt;
  }

 private:
  bool last_first_;
};

VERNIER_PLUGIN(JointByJoint)
