// MotionBenchMaker's problems with each goal given as joints, and as the tool's pose.
#include <fmt/format.h>

#include "arm/oracle.hpp"
#include "arm/reference_arm.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

struct GoalRuns {
  /// In ms, with the ends' checks and the final one.
  std::vector<double> times;
  std::vector<double> lengths;

  host::Result add(host::Pipeline& pipeline, const host::Query& query) {
    const double begin = cpu_seconds();
    host::Result result = pipeline.plan(query);
    times.push_back(1e3 * (cpu_seconds() - begin));
    if (result.solved()) lengths.push_back(result.length);
    return result;
  }
};

}  // namespace

void compare_goals(const Scope& scope) {
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") continue;
    GoalRuns by_joints;
    GoalRuns by_pose;
    int confirmed = 0;
    std::optional<Oracle> oracle;
    for (const ArmProblem& problem : mbm_problems(robot, scope.first, scope.last)) {
      const Loaded loaded(problem);
      const ReferenceArm reference(real_urdf(robot), joint_names(loaded.space));
      host::Pipeline pipeline(problem.config, ignore_warning);
      const host::LinkPose pose =
          reference.pose(pipeline.forward_kinematics(loaded.goal).link, loaded.goal);
      const host::Query to_joints{loaded.start, loaded.goal};
      const host::Query to_pose{.start = loaded.start,
                                .goals = {host::PoseGoals{{pose.position, pose.quaternion}}}};
      // Neither is timed on cold caches.
      pipeline.plan(to_joints);
      pipeline.plan(to_pose);
      by_joints.add(pipeline, to_joints);
      const host::Result result = by_pose.add(pipeline, to_pose);
      if (!result.solved()) {
        fmt::print("{}: {}\n", problem.name, result.message);
        continue;
      }
      if (!oracle) oracle.emplace(loaded.plugins.robot().find<Geometry>()->assembly());
      oracle->set_scene(loaded.plugins.map().find<Geometry>()->assembly());
      const PoseError error = reference.error(pose, result.path.back());
      confirmed +=
          error.distance <= 1e-4 && error.angle <= 1e-3 && !oracle->collides(result.path) ? 1 : 0;
    }
    fmt::print("\n{:24}{:>7}{:>11}{:>7}{:>9}{:>9}{:>8}\n",
               fmt::format("{}, {} problems", robot, by_pose.times.size()), "solved", "median ms",
               "ratio", "95% ms", "most ms", "length");
    for (const auto& [name, runs] :
         {std::pair{"joint goal", &by_joints}, {"pose goal", &by_pose}}) {
      fmt::print("{:24}{:7}{:11.2f}{:7.2f}{:9.1f}{:9.0f}{:8.2f}\n", name, runs->lengths.size(),
                 median(runs->times), median(runs->times) / median(by_joints.times),
                 quantile(runs->times, 0.95), std::ranges::max(runs->times), mean(runs->lengths));
    }
    fmt::print("confirmed by separate forward kinematics and plain FCL: {}\n", confirmed);
    std::fflush(stdout);
  }
}

}  // namespace vernier::test
