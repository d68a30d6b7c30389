// Replans from the middle of a trajectory, against stopping first.
#include <fmt/format.h>

#include <vernier/trajectory.hpp>

#include "arm/oracle.hpp"
#include "experiments.hpp"
#include "job_problems.hpp"
#include "text/text.hpp"

namespace vernier::test {
namespace {

struct ReplanTally {
  int failed = 0;
  int faulty = 0;
  int braked = 0;
  double joined = 0;
  double stopping = 0;
  std::vector<double> seconds;
};

/// Stopping first is given the least time that the slowest joint needs, and no limit on jerk. It
/// stops in a straight line, or where it is if that is blocked.
double stop_first(host::Pipeline& pipeline, const Instant& now, const host::Endpoint& goal,
                  const JobRobot& robot) {
  double seconds = 0;
  for (std::size_t j = 0; j < now.velocity.size(); ++j)
    seconds = std::max(seconds, std::abs(now.velocity[j]) / robot.acceleration[j]);
  State rest = now.position;
  for (std::size_t j = 0; j < rest.size(); ++j) rest[j] += now.velocity[j] * seconds / 2;
  host::Result after = pipeline.plan({rest, goal});
  if (!after.solved()) after = pipeline.plan({now.position, goal});
  return after.solved() ? seconds + cycle_time(after) : 0;
}

/// The new goal is in turn the old one, the old start, and the robot's home.
void replan_in(const JobRobot& robot, int seed, const std::string& keys, double jerk,
               Oracle& oracle, ReplanTally& tally) {
  const LowCarry carry = carry_between_posts(robot, seed, 1, 0.01);
  JobCell cell = robot.cell(carry.objects, "", keys);
  cell.limits[2].assign(robot.home.size(), jerk);
  host::Pipeline pipeline(cell.config, ignore_warning);
  const host::Result first = pipeline.plan(carry.query);
  if (!first.solved()) return;
  oracle.set_scene(Plugins(cell.config).map().find<Geometry>()->assembly());
  std::mt19937 random(seed);
  for (const host::Endpoint& goal :
       {carry.query.goal, carry.query.start, host::Endpoint(robot.home)}) {
    const Instant now = instant_at(first.path, between(0.05, 0.95, random) * cycle_time(first));
    if (!is_free(pipeline, std::get<State>(goal))) continue;
    const host::Result result = pipeline.plan({.start = now.position,
                                               .goal = goal,
                                               .start_velocity = now.velocity,
                                               .start_acceleration = now.acceleration});
    tally.seconds.push_back(result.time_s);
    if (!result.solved()) {
      ++tally.failed;
      fmt::print("  seed {}: {}\n", seed, result.message.substr(0, 120));
      continue;
    }
    const Controller controller(result.path);
    const std::string fault = controller.fault(cell.limits, false, now.velocity, now.acceleration);
    if (!fault.empty()) fmt::print("  seed {}: {}\n", seed, fault);
    tally.faulty += !fault.empty() || !std::ranges::equal(result.path.front(), now.position) ||
                            oracle.collides(controller.states(2), 0.005)
                        ? 1
                        : 0;
    tally.braked += result.stats.contains("braking_time") ? 1 : 0;
    const double stopping = stop_first(pipeline, now, goal, robot);
    tally.stopping += stopping;
    tally.joined += stopping > 0 ? cycle_time(result) : 0;
  }
}

}  // namespace

void replan_in_motion(const Scope& scope) {
  fmt::print("{:9}{:28}{:>8}{:>8}{:>8}{:>8}{:>16}{:>8}\n", "", "keys", "replans", "failed",
             "faulty", "braked", "of stopping", "ms");
  for (const std::string& name : scope.job_robots) {
    if (name == "irb4400") continue;
    const JobRobot robot(name);
    const Plugins bare(robot.cell("").config);
    Oracle oracle(bare.robot().find<Geometry>()->assembly());
    for (const auto& [keys, jerk] : {std::pair("", no_limit), std::pair("max_jerk = 100", 100.0),
                                     std::pair("max_jerk = 100\nrate = 250", 100.0)}) {
      ReplanTally tally;
      for (int seed = scope.first_seed; seed <= scope.last_seed; ++seed)
        replan_in(robot, seed, keys, jerk, oracle, tally);
      fmt::print("{:9}{:28}{:8}{:8}{:8}{:8}{:16.3f}{:8.1f}\n", name,
                 text::replace_all(keys, "\n", ", "), tally.seconds.size(), tally.failed,
                 tally.faulty, tally.braked, tally.joined / tally.stopping,
                 1e3 * median(tally.seconds));
      std::fflush(stdout);
    }
  }
}

}  // namespace vernier::test
