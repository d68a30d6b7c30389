// Paths that keep an axis of the tool within a cone.
#include <vernier/link_constraint.hpp>

#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

const host::AxisCone level{{0, 0, 1}, {0, 0, -1}, 0.05, "tool"};

}  // namespace

TEST_CASE("a level carry goes round an obstacle, and stays level between its states") {
  ToolCell cell(pillar + GENERATE(as<std::string>(), "",
                                  "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = "
                                  "'smooth'\n[[stage]]\nplugin = 'retime'"));
  cell.planner = GENERATE(from_range(projecting_planners()));
  const host::AnyGoal goal = GENERATE(host::AnyGoal(pointing_down(1)),
                                      host::AnyGoal(host::PoseGoals{{Vector3{0.5, 0.4, 0.3}}}));
  const host::Result result =
      solved(cell.solve({.start = pointing_down(-1), .goals = {goal}, .keep = {level}}));
  CHECK(cell.reference().most_tilt(level, result.path) <= level.within + 1e-9);
  CHECK_FALSE(cell.collides(result.path));
}

TEST_CASE("a goal that only just overlaps the cone is found, for the tool or a link fixed to it") {
  const ToolCell cell;
  const auto tilted = [](double angle) {
    return host::Quaternion{0, std::cos(angle / 2), 0, std::sin(angle / 2)};
  };
  const std::string link = GENERATE("tool", "hand");
  const Vector3 place{0.5, 0.2, 0.5};
  const host::PoseGoal goal =
      GENERATE_COPY(host::PoseGoal{place, tilted(0.048), link},
                    host::PoseGoal{place, tilted(0.3), link, 1e-4, 0.26},
                    host::PoseGoal{place, tilted(1.5), link, 1e-4, 1e-3, Vector3{0, 1, 0}});
  const host::AxisCone wide{level.axis, level.along, 1};
  const host::Result result = solved(cell.solve(
      {.start = pointing_down(0), .goals = {host::PoseGoals{goal}}, .keep = {wide, level}}));
  CHECK(cell.reference().most_tilt(level, result.path) <= level.within + 1e-9);
}

TEST_CASE("a cone holds for its own query alone") {
  const ToolCell cell;
  host::Pipeline pipeline = cell.pipeline();
  solved(pipeline.plan({.start = pointing_down(0), .goal = pointing_down(1), .keep = {level}}));
  solved(pipeline.plan({.goal = State(6, 0.0)}));
}

TEST_CASE("an end outside the cone is refused with its tilt") {
  const ToolCell cell;
  State tilted = pointing_down(1);
  tilted[4] += 0.25;
  const host::Result from =
      cell.solve({.start = tilted, .goal = pointing_down(0), .keep = {level}});
  const host::Result to = cell.solve({.start = pointing_down(0), .goal = tilted, .keep = {level}});
  const host::LinkPose pose = cell.reference().pose("tool", tilted);
  const host::Result to_pose =
      cell.solve({.start = pointing_down(0),
                  .goals = {host::PoseGoals{{pose.position, pose.quaternion}}},
                  .keep = {level}});
  CHECK((from.status == Status::invalid_start && to.status == Status::invalid_goal &&
         to_pose.status == Status::invalid_goal));
  for (const host::Result* result : {&from, &to, &to_pose})
    CHECK_THAT(result->message, Mentions("tilted by 0.25 rad"));

  const host::Result line =
      cell.solve({.start = pointing_down(1), .goal = tilted, .linear = true, .keep = {level}});
  CHECK_THAT(line.message, Mentions("where the cone allows 0.05"));
}

TEST_CASE("a motion is proved inside a cone exactly when dense samples of it are") {
  ToolCell cell;
  const ReferenceArm reference = cell.reference();
  const Space space = cell.space();
  const Assembly links = cell.robot();
  const Arm arm(links, space);
  std::mt19937 random(1);
  for (int i = 0; i < 300; ++i) {
    Path motion;
    motion.add(random_state(space, random));
    motion.add(interpolate(motion[0], random_state(space, random), i % 2 == 0 ? 0.3 : 0.05));
    const double most = reference.most_tilt({{0, 0, 1}, {0, 0, 1}, 0, "tool"}, motion);
    const auto is_proved = [&](double within) {
      const PoseRegion cone{
          .link = arm.find_link("tool").value(), .axis = {0, 0, 1}, .tolerance = {.angle = within}};
      return !LinkConstraint(arm, cone).find_exit(motion[0], motion[1]);
    };
    CHECK_FALSE(is_proved(most - 1e-6));
    CHECK(is_proved(most + 1e-3));
  }
}

}  // namespace vernier::test
