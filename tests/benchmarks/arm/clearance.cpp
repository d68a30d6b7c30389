// Carries with the stage `clearance`, judged by plain FCL.
#include <fmt/format.h>

#include "arm/oracle.hpp"
#include "arm/reference_arm.hpp"
#include "experiments.hpp"
#include "job_problems.hpp"

namespace vernier::test {
namespace {

constexpr double wanted_clearance = 0.03;
const std::string clearance_stage =
    fmt::format("[[stage]]\nplugin = 'clearance'\ndistance = {}\n", wanted_clearance);

double least_clearance(const Oracle& oracle, const Path& trajectory) {
  double least = wanted_clearance;
  for (const State& state : dense_states(Controller(trajectory).states(1), 0.003))
    least = oracle.distance(state, least);
  return least;
}

void keep_clear_in_carries(const std::string& name, const Scope& scope) {
  const JobRobot robot(name);
  const Plugins bare(robot.cell("").config);
  Oracle oracle(bare.robot().find<Geometry>()->assembly());
  struct Tally {
    int kept = 0;
    std::vector<double> durations;
    std::vector<double> seconds;
  };
  std::array<Tally, 2> tallies;
  double worst_report = 0;
  for (int seed = scope.first_seed; seed <= scope.last_seed; ++seed) {
    const LowCarry carry = carry_between_posts(robot, seed, 1, wanted_clearance);
    for (const bool has_stage : {false, true}) {
      const JobCell cell = robot.cell(carry.objects, has_stage ? clearance_stage : "");
      host::Pipeline pipeline(cell.config, ignore_warning);
      host::Result result;
      const double seconds = seconds_of([&] { result = pipeline.plan(carry.query); });
      if (!result.solved()) {
        fmt::print("  seed {}: {}\n", seed, result.message);
        break;
      }
      oracle.set_scene(Plugins(cell.config).map().find<Geometry>()->assembly());
      const double least = least_clearance(oracle, result.path);
      Tally& tally = tallies.at(has_stage ? 1 : 0);
      tally.kept += least >= 0.9 * wanted_clearance ? 1 : 0;
      tally.durations.push_back(cycle_time(result));
      tally.seconds.push_back(seconds);
      if (!has_stage) continue;
      if (least < 0.9 * wanted_clearance) fmt::print("  seed {} keeps {:.4f} m\n", seed, least);
      worst_report = std::max(
          worst_report, std::min(result.stats.at("least_clearance"), wanted_clearance) - least);
    }
  }
  const auto& [plain, clear] = tallies;
  fmt::print(
      "{}: {} of {} carries keep 90% of the distance, and {} without the stage. Duration {:.3f}; "
      "planning "
      "{:.2f} times in the median ({:.1f} ms) and {:.2f} in all. `least_clearance` is at most "
      "{:.1f} mm too high\n",
      name, clear.kept, clear.seconds.size(), plain.kept,
      mean(clear.durations) / mean(plain.durations), median(clear.seconds) / median(plain.seconds),
      1e3 * median(clear.seconds), mean(clear.seconds) / mean(plain.seconds), 1e3 * worst_report);
}

void solve_with_clearance(const std::string& robot, const Scope& scope) {
  const std::string stages = "[[stage]]\nplugin = 'shortcut'\n" + clearance_stage +
                             "[[stage]]\nplugin = 'retime'\nmax_acceleration = 15\n";
  std::vector<double> seconds;
  const std::vector<ArmProblem> problems = mbm_problems(robot, scope.first, scope.last);
  for (const ArmProblem& problem : problems) {
    host::Pipeline pipeline(host::Config::parse(problem.toml + stages), ignore_warning);
    const host::Result result = pipeline.plan(problem.query);
    if (result.solved()) seconds.push_back(result.time_s);
  }
  fmt::print(
      "{}: {} of {} MotionBenchMaker problems solved with the stage, in a median of {:.1f} ms\n",
      robot, seconds.size(), problems.size(), 1e3 * median(seconds));
}

}  // namespace

void keep_clear(const Scope& scope) {
  for (const std::string& name : scope.job_robots) keep_clear_in_carries(name, scope);
  for (const std::string& robot : scope.robots) {
    if (robot != "irb4400") solve_with_clearance(robot, scope);
  }
}

}  // namespace vernier::test
