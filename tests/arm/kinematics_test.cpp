// Forward and inverse kinematics through the public API, against a separate model.
#include <vernier/vernier.hpp>

#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

/// A rail, a continuous turret, a skew telescope whose second stage mimics the first, and a wrist
/// with a link that turns half as fast the other way.
std::string odd_robot() {
  const auto limits = [](double lower, double upper) {
    return fmt::format("<limit lower='{}' upper='{}' effort='1' velocity='1'/>", lower, upper);
  };
  std::string links = urdf_link("base", "sphere radius='0.01'");
  for (const char* name : {"cart", "turret", "boom", "stage", "tip", "knuckle", "finger", "tool"})
    links += urdf_link(name);
  return links +
         urdf_joint("rail", "prismatic", "base", "cart", "<axis xyz='1 0 0'/>" + limits(-2, 2)) +
         urdf_joint("slew", "continuous", "cart", "turret",
                    "<origin xyz='0 0.1 0.4' rpy='0.1 0 0'/>") +
         urdf_joint("luff", "revolute", "turret", "boom", "<axis xyz='0 3 1'/>" + limits(-1, 0.5)) +
         urdf_joint("extend", "prismatic", "boom", "stage",
                    "<origin xyz='0.5 0 0'/><axis xyz='1 0 0.2'/>" + limits(0, 0.4)) +
         urdf_joint("follow", "prismatic", "stage", "tip",
                    "<axis xyz='1 0 0'/><mimic joint='extend' multiplier='2' offset='0.1'/>") +
         urdf_joint("bend", "revolute", "tip", "knuckle", "<axis xyz='0 1 0'/>" + limits(-4, 4)) +
         urdf_joint(
             "curl", "revolute", "knuckle", "finger",
             "<origin xyz='0.2 0 0'/><axis xyz='1 0 0'/><mimic joint='bend' multiplier='-0.5'/>") +
         urdf_joint("flange", "fixed", "finger", "tool", "<origin xyz='0.1 0.05 0' rpy='0 1 0'/>");
}

/// Answers every request with the guess.
class IdleSolver final : public IkSolver {
 public:
  static void describe(Description& about) {
    about.name = "idle";
    about.summary = "Wrong";
  }
  explicit IdleSolver(const Setup& /*setup*/) {}
  Path solve(const IkRequest& request, Context /*context*/) const override {
    Path solutions;
    solutions.add(request.guess);
    return solutions;
  }
};

}  // namespace

TEST_CASE("every reachable pose is solved within the limits, whatever the joints") {
  const ToolCell cell("", GENERATE(six_joint_robot(), odd_robot()));
  const ReferenceArm reference = cell.reference();
  const Space space = cell.space();
  host::Pipeline pipeline = cell.pipeline();
  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    const State state = random_state(space, random);
    const host::LinkPose pose = pipeline.forward_kinematics(state);
    REQUIRE(pose.link == "tool");
    const PoseError error = reference.error(pose, state);
    CHECK(error.distance + error.angle < 1e-7);

    const auto solutions = pipeline.inverse_kinematics({{pose.position, pose.quaternion}},
                                                       random_state(space, random));
    REQUIRE(solutions.size() == 1);
    CHECK(meets(reference, pose, solutions[0]));
    for (std::size_t j = 0; j < space.dimension(); ++j) {
      const Joint& joint = space.joints[j];
      CHECK((joint.wraps || (solutions[0][j] >= joint.lower && solutions[0][j] <= joint.upper)));
    }
  }
}

TEST_CASE("an arm with a spherical wrist has its eight solutions, the nearest first, and again") {
  const ToolCell cell;
  const State state{0.7, 0.2, 0.6, 0.9, 0.8, 0.3};
  const host::LinkPose pose = cell.reference().pose("tool", state);
  const host::PoseGoals goal{{pose.position, pose.quaternion}};
  const std::vector<State> solutions = cell.pipeline().inverse_kinematics(goal, state, 100);
  REQUIRE(solutions.size() == 8);
  CHECK(cell.space().distance(solutions[0], state) < 1e-6);
  for (const State& solution : solutions) CHECK(meets(cell.reference(), pose, solution));
  CHECK(cell.pipeline().inverse_kinematics(goal, state, 100) == solutions);
  CHECK(cell.pipeline().inverse_kinematics({{Vector3{3, 0, 0}}}, state).empty());
}

TEST_CASE("singular poses are solved") {
  const ToolCell cell;
  // Upright, with the wrist straight, with the arm stretched, and with the wrist above the base.
  const State state = GENERATE(State(6, 0.0), State{0.3, 0.5, 1, 0, 0, 0},
                               State{1, 1, 0, 0.5, 0.5, 0}, State{0, -0.5, 1, 0, 1, 0});
  const host::LinkPose pose = cell.reference().pose("tool", state);
  const host::Result result =
      solved(cell.solve(to_pose(pointing_down(2), {pose.position, pose.quaternion})));
  CHECK(meets(cell.reference(), pose, result.path.back()));
}

TEST_CASE("the tool is the key's link, or else the end effector's, or else the group's last") {
  const std::string group = "<group name='arm'><chain base_link='base' tip_link='hand'/></group>";
  const std::string effector = "<end_effector name='e' group='g' parent_link='pitch'/>";
  const auto tool_of = [](const std::string& srdf, const std::string& keys) {
    const ToolCell cell("srdf = 'robot.srdf'\n" + keys);
    cell.write("robot.srdf", "<robot name='test'>" + srdf + "</robot>");
    return solved(cell.plan(pointing_down(0), pointing_down(1))).tool->link;
  };
  CHECK(tool_of(group, "") == "tool");
  CHECK(tool_of(group, "group = 'arm'") == "hand");
  CHECK(tool_of(group + effector, "group = 'arm'") == "pitch");
  CHECK(tool_of(group + effector, "") == "pitch");
  CHECK(tool_of(group + effector, "group = 'arm'\ntool = 'fore'") == "fore");
  CHECK_THAT(ToolCell("tool = 'gripper'").refusal(), Mentions("no link 'gripper'"));
}

TEST_CASE("a solver's wrong answer is its fault, and never a path") {
  const ToolCell cell;
  host::Pipeline pipeline(cell.config().with("ik=idle").with_plugins(library_of<IdleSolver>()));
  const host::Result result = pipeline.plan(to_pose(pointing_down(0), {Vector3{0.3, 0.3, 0.3}}));
  CHECK(result.status == Status::plugin_error);
  CHECK_THAT(result.message, Mentions("ik 'idle' failed") && Mentions("from the target"));
}

TEST_CASE("the real arms reach the poses of random states", "[data]") {
  SKIP_WITHOUT_DATA();
  const std::string robot = GENERATE("panda", "ur5", "irb4400");
  const host::Config config = host::Config::parse("planner = 'lazy_grid'\n" + real_robot(robot));
  host::Pipeline pipeline(config, [](const std::string&) {});
  const Space space = Plugins(config).robot().find<Robot>()->space();
  const ReferenceArm reference(real_urdf(robot), joint_names(space));
  const std::string tool = robot == "panda" ? "panda_link8" : robot == "ur5" ? "ee_link" : "tool0";
  std::mt19937 random(2);
  for (int i = 0; i < 300; ++i) {
    const host::LinkPose pose = reference.pose(tool, random_state(space, random));
    const auto solutions = pipeline.inverse_kinematics({{pose.position, pose.quaternion}},
                                                       random_state(space, random));
    CHECK((!solutions.empty() && meets(reference, pose, solutions[0])));
  }
}

}  // namespace vernier::test
