// How often a pose goal behind a small obstacle ends in a far posture, when a near one would do.
#include <fmt/format.h>

#include "experiments.hpp"
#include "job_problems.hpp"

namespace vernier::test {
namespace {

constexpr int goal_count = 200;

/// Stands a bottle on the floor so that it blocks the straight motion between two free states.
/// Returns that motion as a query.
host::Query blocked_move(const JobRobot& robot, int seed, host::Pipeline& pipeline) {
  std::mt19937 random(seed);
  for (;;) {
    const double bearing = between(-1.5, 1.5, random);
    const double distance = between(robot.nearest, robot.farthest, random);
    const Vector3 position{distance * std::cos(bearing), distance * std::sin(bearing),
                           robot.grasp_height + between(0.03, 0.2, random)};
    const auto starts = pipeline.inverse_kinematics(
        robot.pointing_down(position, between(-3, 3, random)), robot.home);
    if (starts.empty()) continue;
    const State& start = starts.front();
    State goal = start;
    for (double& value : goal) value += between(-0.15, 0.15, random);
    goal.front() += between(0.7, 1.3, random) * (random() % 2 == 0 ? 1 : -1);
    goal.back() += between(-1, 1, random);
    if (!std::ranges::equal(goal, robot.space.joints, [](double value, const Joint& joint) {
          return joint.lower <= value && value <= joint.upper;
        }))
      continue;
    const State middle = interpolate(start, goal, between(0.4, 0.6, random));
    const Vector3 tool = pipeline.forward_kinematics(middle).position;
    pipeline.change_scene({host::SceneChange::move("bottle", Vector3{tool[0], tool[1], 0.17})});
    if (is_free(pipeline, start) && is_free(pipeline, goal) && !is_free(pipeline, middle))
      return {start, goal};
  }
}

}  // namespace

void compare_postures(const Scope& scope) {
  fmt::print("{:34}{:>12}{:>11}{:>13}{:>9}{:>14}\n",
             fmt::format("{} goals, over 1.5 times as long", goal_count), "both solved",
             "by length", "by duration", "by both", "worst length");
  for (const std::string& name : scope.job_robots) {
    if (name == "irb4400") continue;
    const JobRobot robot(name);
    const JobCell cell = robot.cell("[[map.object]]\nname = 'bottle'\nbox = [0.06, 0.06, 0.34]\n");
    host::Pipeline pipeline(cell.config, ignore_warning);
    int solved = 0;
    int longer = 0;
    int slower = 0;
    int both = 0;
    double worst = 0;
    for (int seed = 1; seed <= goal_count; ++seed) {
      const host::Query query = blocked_move(robot, seed, pipeline);
      const host::LinkPose pose = pipeline.forward_kinematics(query.goal);
      const host::Result by_pose = pipeline.plan(
          {.start = query.start, .goals = {host::PoseGoals{{pose.position, pose.quaternion}}}});
      const host::Result by_joints = pipeline.plan(query);
      if (!by_pose.solved()) fmt::print("  {} {}, by pose: {}\n", name, seed, by_pose.message);
      if (!by_pose.solved() || !by_joints.solved()) continue;
      const bool is_longer = by_pose.length > 1.5 * by_joints.length;
      const bool is_slower = cycle_time(by_pose) > 1.5 * cycle_time(by_joints);
      ++solved;
      longer += is_longer ? 1 : 0;
      slower += is_slower ? 1 : 0;
      both += is_longer && is_slower ? 1 : 0;
      worst = std::max(worst, by_pose.length / by_joints.length);
    }
    fmt::print("{:34}{:12}{:10.1f}%{:12.1f}%{:8.1f}%{:14.2f}\n", name, solved,
               100.0 * longer / solved, 100.0 * slower / solved, 100.0 * both / solved, worst);
    std::fflush(stdout);
  }
}

}  // namespace vernier::test
