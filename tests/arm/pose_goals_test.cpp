// Goals that are poses, and what is said when one cannot be met.
#include "arm/tool_cell.hpp"
#include "io/words.hpp"
#include "query/serialisation.hpp"

namespace vernier::test {

TEST_CASE("the tool reaches a pose past an obstacle, and the result says where it is") {
  ToolCell cell(
      pillar +
      "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'smooth'\n[[stage]]\nplugin = 'retime'");
  cell.planner = GENERATE(from_range(projecting_planners()),
                          std::string("plugin = 'lazy_grid'\nmode = 'paper'"));
  const host::LinkPose pose{"tool", {0.4, 0.5, 0.4}, tool_down};
  const host::Result result =
      solved(cell.solve(to_pose(pointing_down(-1), {pose.position, pose.quaternion})));
  CHECK(meets(cell.reference(), pose, result.path.back()));
  CHECK(meets(cell.reference(), *result.tool, result.path.back()));
  CHECK_FALSE(cell.collides(result.path));
}

TEST_CASE("a goal may leave the orientation free, or the spin, or the position") {
  const ToolCell cell;
  const ReferenceArm reference = cell.reference();
  // Only a stretched arm gets there, so the tool cannot point down.
  const Vector3 far{1.05, 0, 0.3};
  CHECK(cell.solve(to_pose(pointing_down(1), {far, tool_down})).status == Status::invalid_goal);
  const host::Result anyhow = solved(cell.solve(to_pose(pointing_down(1), {far})));
  CHECK(reference.error({"tool", far}, anyhow.path.back()).distance <= 1e-4);

  const host::Result turned =
      solved(cell.solve(to_pose(pointing_down(1), {.quaternion = host::Quaternion{0, 0, 0, 1}})));
  CHECK(reference.error({"tool", {}, {0, 0, 0, 1}}, turned.path.back()).angle <= 1e-3);

  // With the last joint held, only a free spin makes a pose reachable.
  const ToolCell five_joints("hold = { j6 = 0 }");
  const State start{0, 0.4, 1.45, 0, 1.3};
  host::PoseGoal goal{Vector3{0.4, 0.4, 0.5}, tool_down};
  CHECK_THAT(five_joints.solve(to_pose(start, goal)).message,
             Mentions("out of reach with that orientation"));
  goal.free_axis = {0, 0, 2};
  const host::Result spun = solved(five_joints.solve(to_pose(start, goal)));
  CHECK(five_joints.reference().tilt({{0, 0, 1}, {0, 0, -1}, 0, "tool"}, spun.path.back()) <= 1e-3);
  CHECK(five_joints.reference().error({"tool", *goal.position}, spun.path.back()).distance <= 1e-4);
}

TEST_CASE("tolerances are used where the exact pose is out of reach or blocked, and only there") {
  ToolCell cell(pillar);
  const ReferenceArm reference = cell.reference();
  const auto error_at = [&](const Vector3& position, const host::Quaternion& quaternion,
                            double distance, double angle) {
    const host::Result result =
        solved(cell.solve(to_pose(pointing_down(-1), {position, quaternion, "", distance, angle})));
    CHECK_FALSE(cell.collides(result.path));
    const PoseError error = reference.error({"tool", position, quaternion}, result.path.back());
    CHECK((error.distance <= distance && error.angle <= angle));
    return error;
  };
  CHECK(error_at({0.4, -0.4, 0.5}, tool_down, 0.1, 0.5).distance < 1e-6);
  CHECK(error_at({0, 0, 1.42}, {0, 0, 0, 1}, 0.03, 0.001).distance >= 0.02);
  CHECK(error_at({0.58, 0, 0.6}, host::Quaternion{0, 1, 0, 1}, 0.05, 0.001).distance >= 0.03);
  CHECK(error_at({0, -1.03, 0.2}, tool_down, 1e-4, 0.8).angle > 0.2);
}

TEST_CASE("each of two arms reaches its own pose") {
  std::string robot = urdf_link("base");
  for (const auto& [side, y] : {std::pair{"left", 0.5}, {"right", -0.5}}) {
    const std::string name = side;
    robot +=
        urdf_link(name + "_rod", "box size='1 0.02 0.02'", "0.5 0 0") + urdf_link(name + "_arm") +
        urdf_link(name) +
        urdf_joint(name + "_1", "revolute", "base", name + "_rod",
                   fmt::format("<origin xyz='0 {} 0'/>", y)) +
        urdf_joint(name + "_2", "revolute", name + "_rod", name + "_arm", "<origin xyz='1 0 0'/>") +
        urdf_joint(name + "_3", "fixed", name + "_arm", name, "<origin xyz='0.8 0 0'/>");
  }
  ToolCell cell("", robot);
  const host::PoseGoals both{{Vector3{1.2, 0.1, 0}, {}, "left"},
                             {Vector3{1.2, -0.2, 0}, {}, "right"}};
  const host::Result result = solved(cell.solve(
      {.start = State{0.5, -1, -0.5, 1}, .goals = {both}, .linear = GENERATE(false, true)}));
  CHECK(cell.reference().error({"left", {1.2, 0.1, 0}}, result.path.back()).distance <= 1e-4);
  CHECK(cell.reference().error({"right", {1.2, -0.2, 0}}, result.path.back()).distance <= 1e-4);
  CHECK_FALSE(cell.collides(result.path));

  const host::Result one =
      solved(cell.solve(to_pose({0.5, -1, -0.5, 1}, {Vector3{1, 1, 0}, {}, "left"})));
  // The right arm has the tool, but a speed is for the arm that is sent.
  cell.more = "[[stage]]\nplugin = 'retime'";
  host::Query slow = to_pose({0.5, -1, -0.5, 1}, {Vector3{1, 1, 0}, {}, "left"});
  slow.tool_speed = 0.01;
  CHECK(solved(cell.solve(slow)).path.times.back() > 50);
  CHECK((one.path.back()[2] == -0.5 && one.path.back()[3] == 1));
}

TEST_CASE("a pose is reached the long way round when a wall shuts the short one") {
  // The rod swings from -7 to 7 rad, and the post stands at a bearing of 0.5.
  ToolCell cell("[[map.object]]\nsphere = 0.05\nposition = [0.5, 0.273, 0]", rod_robot());
  cell.planner = GENERATE(from_range(projecting_planners()),
                          std::string("plugin = 'lazy_grid'\nmode = 'paper'"));
  const host::PoseGoal bearing_1{.quaternion =
                                     host::Quaternion{0, 0, std::sin(0.5), std::cos(0.5)}};
  CHECK(solved(cell.solve(to_pose({0}, bearing_1))).path.back()[0] ==
        Approx(1 - 2 * std::numbers::pi));
}

TEST_CASE("a goal that cannot be met says which fault it has") {
  const ToolCell cell(pillar);
  const auto fault = [&](const host::PoseGoal& goal) {
    const host::Result result = cell.solve(to_pose(pointing_down(-1), goal));
    CHECK(result.status == Status::invalid_goal);
    return result.message;
  };
  // The shoulder is 0.3 m up, and 1.1 m from the tool at most.
  CHECK_THAT(fault({Vector3{0, 1.35, 0.3}}), Mentions("out of reach of 'tool' by 0.25 m"));
  CHECK_THAT(fault({Vector3{400, 300, 500}}), Mentions("must be in metres"));
  CHECK_THAT(fault({Vector3{0, 0.2, 0.2}, tool_down}),
             Mentions("only outside the joint limits") && Mentions("'j3'"));
  CHECK_THAT(fault({Vector3{0.7, 0, 0.5}, tool_down}),
             Mentions("every solution is blocked") && Mentions("'hand' touches 'pillar'"));
}

TEST_CASE("a faulty pose is refused in words") {
  const auto [keys, words] = GENERATE(table<std::string, std::string>({
      {"goal = { position = [0.4, 0, 0.5], quaternion = [0, 0, 0, 0] }", "quaternion is zero"},
      {"goal = { position = [0.4, 0, 0.5], rpy = [180, 0, 0] }", "looks like degrees"},
      {"goal = { position = [0.4, 0, 0.5], link = 'hnad' }", "did you mean 'hand'"},
      {"goal = { position = [0.4, 0, 0.5], link = 'base' }", "no joint that is planned for moves"},
      {"goal = { positon = [0.4, 0, 0.5] }", "did you mean 'position'"},
      {"goal = { position = [0.4, 0] }", "must be [x, y, z]"},
      {"goal = { position = [nan, 0, 0] }", "finite"},
      {"goal = { link = 'tool' }", "needs 'position'"},
      {"goal = { rpy = [0, 0, 0], quaternion = [0, 0, 0, 1] }", "not both"},
      {"goal = { rpy = [0, 0, 0], orientation_tolerance = 5 }", "looks like degrees"},
      {"goal = { position = [0.4, 0, 0.5], position_tolerance = 0 }", "at least"},
      {"goal = { position = [0.4, 0, 0.5], free_axis = [0, 0, 1] }", "where the axis points"},
      {"goal = [{ position = [0.4, 0, 0.5] }, { position = [0, 0.4, 0.5] }]",
       "alternatives in 'goals'"},
      {"goals = []", "one or more goals"},
      {"goal = 'a'\ngoals = ['b']", "not both"},
      {"goal = [0, 0, 0, 0, 0, 0]\nmotion = 'straight'", R"("free" or "linear")"},
      {"goal = [0, 0, 0, 0, 0, 0]\ntool_speed = 0", "at least"},
      {"goal = [0, 0, 0, 0, 0, 0]\nkeep = { axis = [0, 0, 1], along = [0, 0, 1], within = 10 }",
       "looks like degrees"},
      {"goal = [0, 0, 0, 0, 0, 0]\nkeep = { axis = [0, 0, 0], along = [0, 0, 1], within = 1 }",
       "'axis' is zero"},
  }));
  CHECK_THAT(ToolCell("[query]\nstart = [0, 0, 0, 0, 0, 0]\n" + keys).refusal(), Mentions(words));
}

TEST_CASE("a quaternion of another length is scaled, with a warning") {
  const ToolCell cell;
  std::string warnings;
  host::Pipeline pipeline(cell.config(), [&](const std::string& line) { warnings += line; });
  const host::Result result = solved(pipeline.plan(
      to_pose(pointing_down(1), {Vector3{0.4, 0, 0.5}, host::Quaternion{0, -3, 0, 0}})));
  CHECK(meets(cell.reference(), {"tool", {0.4, 0, 0.5}, tool_down}, result.path.back()));
  CHECK_THAT(warnings, Mentions("not of unit length"));
}

TEST_CASE("a query with no start goes on from the last that was solved, in a worker too") {
  const ToolCell cell(R"(
[[query]]
start = [0, 0.4, 1.45, 0, 1.3, 0]
goal = { position = [0.5, 0.25, 0.5], rpy = [0, 3.14159265, 0] }
[[query]]
goal = { position = [5, 0, 0] }
[[query]]
motion = "linear"
goal = { position = [0.5, 0.25, 0.25] }
)");
  const Outcome outcome = cell.run("plan", GENERATE(as<std::string>(), "", "--isolate ") +
                                               "-o all.csv -o page.html -o still.svg --json");
  const std::vector<std::string> lines = host::split(outcome.out, '\n');
  REQUIRE(lines.size() >= 3);
  const host::Result first = solved(host::result_from_json(lines[0]));
  const host::Result third = solved(host::result_from_json(lines[2]));
  CHECK(std::ranges::equal(first.path.back(), third.path.front()));
  CHECK(meets(cell.reference(), {"tool", {0.5, 0.25, 0.25}, tool_down}, third.path.back()));
  CHECK(third.tool->position[2] == Approx(0.25).margin(1e-4));
  CHECK_THAT(read_file(cell.file("page.html")), Mentions(R"("translation": [0.5, 0.25, 0.25])"));
  CHECK_THAT(read_file(cell.file("still.svg")), Mentions("track of the tool"));
  CHECK_THAT(cell.run("check").err, Mentions("out of reach"));

  CHECK_THAT(cell.solve(host::Query{.goal = pointing_down(0)}).message,
             Mentions("no earlier query"));
  CHECK_THAT(ToolCell("[query]\ngoal = [0, 0, 0, 0, 0, 0]").refusal(), Mentions("needs 'start'"));
}

TEST_CASE("joints that a start has set stay so in the queries that go on from it") {
  const ToolCell cell("hold = { j6 = 0 }");
  host::Pipeline pipeline = cell.pipeline();
  const host::JointValues start{{"J1", 0}, {"j2", 0}, {"j3", 0}, {"j4", 0}, {"j5", 0}, {"j6", 1}};
  solved(pipeline.plan({start, State{1, 0, 0, 0, 0}}));
  const host::Result next = solved(pipeline.plan({.goal = State{0.5, 0, 0, 0, 0}}));
  CHECK(next.path.front()[0] == 1);
  CHECK(next.tool->quaternion[2] == Approx(std::sin(1.5 / 2)));
}

}  // namespace vernier::test
