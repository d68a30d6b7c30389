// The Panda's trajectories on MotionBenchMaker, against the least time that its limits allow with
// no obstacle in the way.
#include "support/trajectories.hpp"

#include <fmt/format.h>

#include "arm/oracle.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

/// In rad/s^2 and rad/s^3.
constexpr double top_acceleration = 15;
constexpr double top_jerk = 500;

/// The slowest joint's, under its limits on speed and acceleration alone.
double least_time(const Path& path, const Space& space) {
  double time = 0;
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const double travel = std::abs(path.back()[j] - path.front()[j]);
    const double peak =
        std::min(space.joints[j].max_velocity, std::sqrt(travel * top_acceleration));
    if (travel > 0) time = std::max(time, travel / peak + peak / top_acceleration);
  }
  return time;
}

/// The greatest share of a limit that is used, by finite differences each millisecond.
double share_of_limits(const Path& path, const Space& space, bool has_jerk_limit) {
  double share = std::ranges::max(peaks(path, 2)) / top_acceleration;
  if (has_jerk_limit) share = std::max(share, std::ranges::max(peaks(path, 3)) / top_jerk);
  const State speeds = peaks(path, 1);
  for (std::size_t j = 0; j < speeds.size(); ++j)
    share = std::max(share, speeds[j] / space.joints[j].max_velocity);
  return share;
}

void measure_retime(const std::vector<ArmProblem>& problems, bool has_jerk_limit) {
  const std::string shortcut = "[[stage]]\nplugin = 'shortcut'\n";
  const std::string retime =
      fmt::format("[[stage]]\nplugin = 'retime'\nmax_acceleration = {}\n{}", top_acceleration,
                  has_jerk_limit ? fmt::format("max_jerk = {}", top_jerk) : "");
  const Loaded first(problems[0]);
  Oracle oracle(first.plugins.robot().find<Geometry>()->assembly());
  std::vector<double> durations;
  std::vector<double> least;
  std::vector<double> more_work;
  double share = 0;
  std::size_t colliding = 0;
  for (const ArmProblem& problem : problems) {
    host::Result result;
    const auto plan_with = [&](const std::string& stages) {
      host::Pipeline pipeline(host::Config::parse(problem.toml + stages), ignore_warning);
      return seconds_of([&] { result = pipeline.plan(problem.query); });
    };
    const double untimed = plan_with(shortcut);
    more_work.push_back(1e3 * (plan_with(shortcut + retime) - untimed));
    if (!result.solved()) continue;
    durations.push_back(result.path.times.back());
    least.push_back(least_time(result.path, first.space));
    share = std::max(share, share_of_limits(result.path, first.space, has_jerk_limit));
    oracle.set_scene(Plugins(problem.config).map().find<Geometry>()->assembly());
    colliding += oracle.collides(dense_positions(result.path, 1e-3)) ? 1 : 0;
  }
  fmt::print("{:12}{:8}{:9.3f}{:10.3f}{:12.2f}{:9.2f}{:15.6f}{:11}\n",
             has_jerk_limit ? fmt::to_string(top_jerk) : "none", durations.size(), mean(durations),
             mean(durations) / mean(least), median(more_work), quantile(more_work, 0.95), share,
             colliding);
  std::fflush(stdout);
}

void measure_improvement(const std::vector<ArmProblem>& problems) {
  constexpr int seeds = 20;
  const std::string stages = fmt::format(
      "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'\nmax_acceleration = {}\n",
      top_acceleration);
  const Space space = Loaded(problems[0]).space;
  // These sum the excess of the first answer, of the best seed's, and of the improved one.
  std::array<double, 3> excess{};
  std::vector<double> attempts;
  for (const ArmProblem& problem : problems) {
    host::Pipeline pipeline(host::Config::parse(problem.toml + stages), ignore_warning);
    const auto excess_with = [&](const std::string& key, double value) {
      host::Query query = problem.query;
      query.set[key] = value;
      const host::Result result = pipeline.plan(query);
      if (result.stats.contains("improve_attempts"))
        attempts.push_back(result.stats.at("improve_attempts"));
      return result.path.times.back() - least_time(result.path, space);
    };
    excess[2] += excess_with("planner.improve_for", 0.1);
    double best = excess_with("planner.improve_for", 0);
    excess[0] += best;
    for (int seed = 1; seed < seeds; ++seed) best = std::min(best, excess_with("seed", 100 + seed));
    excess[1] += best;
  }
  fmt::print(
      "{} problems with a mean excess of {:.3f} s: improve_for = 0.1 loses {:.1f}% of it, in a "
      "median of {} "
      "attempts, and the best of {} seeds {:.1f}%\n",
      problems.size(), excess[0] / static_cast<double>(problems.size()),
      100 * (1 - excess[2] / excess[0]), median(attempts), seeds,
      100 * (1 - excess[1] / excess[0]));
}

}  // namespace

void time_trajectories(const Scope& scope) {
  if (std::ranges::count(scope.robots, "panda") == 0) return;
  const std::vector<ArmProblem> problems = mbm_problems("panda", scope.first, scope.last);
  fmt::print("panda, {} problems at {} rad/s^2\n{:12}{:>8}{:>9}{:>10}{:>12}{:>9}{:>15}{:>11}\n",
             problems.size(), top_acceleration, "Jerk limit", "solved", "mean s", "of least",
             "median +ms", "95% +ms", "most of limit", "colliding");
  measure_retime(problems, true);
  measure_retime(problems, false);
}

void improve_trajectories(const Scope& scope) {
  if (std::ranges::count(scope.robots, "panda") > 0)
    measure_improvement(mbm_problems("panda", scope.first, scope.last));
}

}  // namespace vernier::test
