// bench_arm [--full | FIRST-LAST] [EXPERIMENT]... [ROBOT]...
//
// FIRST-LAST chooses the seeds of jobs, seams and carries, up to 200. If LAST is at most 50, it
// also chooses MotionBenchMaker's problems.
#include <fmt/format.h>

#include <cstdio>
#include <iterator>

#include "experiments.hpp"
#include "text/text.hpp"

namespace vernier::test {
namespace {

struct Experiment {
  std::string name;
  void (*run)(const Scope&);
};

const std::vector<Experiment> experiments{{"table1", paper_table},
                                          {"speed", compare_planners},
                                          {"checker", compare_checkers},
                                          {"scale", grow_scene},
                                          {"ik", compare_solvers},
                                          {"poses", compare_goals},
                                          {"carries", carry_level},
                                          {"changes", change_scene},
                                          {"jobs", compare_jobs},
                                          {"postures", compare_postures},
                                          {"long_jobs", grow_job},
                                          {"seams", compare_seams},
                                          {"tool_paths", follow_tool_paths},
                                          {"distances", compare_distances},
                                          {"clearance", keep_clear},
                                          {"torques", carry_a_load},
                                          {"replans", replan_in_motion},
                                          {"improve", improve_trajectories},
                                          {"clouds", plan_in_clouds},
                                          {"release", compare_with_release},
                                          {"trajectories", time_trajectories}};

int run(const std::vector<std::string_view>& arguments) {
  const std::vector<std::string> robots{"panda", "ur5", "irb4400"};
  const std::vector<std::string> job_robots{"ur10e", "panda", "irb4400"};
  Scope scope;
  std::vector<std::string_view> names;
  for (const std::string_view word : arguments) {
    const int first = text::parse<int>(word.substr(0, word.find('-'))).value_or(0);
    const int last = text::parse<int>(word.substr(word.find('-') + 1)).value_or(0);
    if (word == "--full") {
      scope = {true, scope.robots, 1, 50, scope.job_robots, 1, 200};
    } else if (1 <= first && first <= last && last <= 200) {
      scope.first_seed = first;
      scope.last_seed = last;
      if (last > 50) continue;
      scope.first = first;
      scope.last = last;
    } else if (std::ranges::count(robots, word) + std::ranges::count(job_robots, word) != 0) {
      if (std::ranges::count(robots, word) != 0) scope.robots.emplace_back(word);
      if (std::ranges::count(job_robots, word) != 0) scope.job_robots.emplace_back(word);
    } else {
      names.push_back(word);
    }
  }
  if (!select_experiments(names, experiments, &Experiment::name)) {
    std::string known;
    for (const Experiment& each : experiments) known += (known.empty() ? "" : "|") + each.name;
    fmt::print(stderr,
               "usage: bench_arm [--full | FIRST-LAST] [{}]... [panda|ur5|ur10e|irb4400]...\n",
               known);
    return 2;
  }
  if (names.empty())
    std::ranges::transform(experiments, std::back_inserter(names), &Experiment::name);
  if (scope.robots.empty() && scope.job_robots.empty()) {
    scope.robots = robots;
    scope.job_robots = job_robots;
  }
  if (!has_data()) {
    fmt::print("skipped: the real robots, as VERNIER_DATA is not set\n");
    scope.robots.clear();
    scope.job_robots.clear();
  }
  for (const std::string_view name : names) {
    fmt::print("\n== {} ==\n", name);
    std::ranges::find(experiments, name, &Experiment::name)->run(scope);
    std::fflush(stdout);
  }
  return 0;
}

}  // namespace
}  // namespace vernier::test

int main(int argc, char** argv) {
  try {
    return vernier::test::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_arm: {}\n", error.what());
    return 1;
  }
}
