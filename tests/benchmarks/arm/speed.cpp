// lazy_grid against two kinds of RRT-Connect on MotionBenchMaker, problem by problem in one run.
#include <fmt/format.h>

#include <array>

#include "experiments.hpp"

namespace vernier::test {
namespace {

constexpr double time_limit = 5;

struct Runs {
  /// In ms. A run that fails counts as the time limit.
  std::vector<double> times;
  std::vector<double> lengths;

  /// Does what the host does for a query: checks the ends, plans, and has the path checked again.
  void add(Loaded& loaded, const std::string& planner_table) {
    const auto planner = loaded.plugins.create("planner", planner_table).find<Planner>();
    const Probe probe(time_limit);
    const Probe untimed;
    const double begin = cpu_seconds();
    const std::optional<Path> path = within_time([&]() -> std::optional<Path> {
      for (const State* end : {&loaded.start, &loaded.goal}) {
        if (!loaded.checker->is_free(*end, probe.context())) return std::nullopt;
      }
      return planner->plan({loaded.start, loaded.goal}, probe.context());
    });
    const bool solved = path && !loaded.checker->check_path(path->states(), untimed.context());
    const double end = cpu_seconds();
    times.push_back(1e3 * (solved ? end - begin : time_limit));
    if (solved) lengths.push_back(loaded.space.length(*path));
  }
};

}  // namespace

void compare_planners(const Scope& scope) {
  const std::string rrt_connect = "plugin = 'ompl'\nalgorithm = 'RRTConnect'\nrange = 0.5";
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") continue;
    Runs baseline;
    Runs tuned;
    Runs lazy;
    Runs from_template;
    for (const ArmProblem& problem : mbm_problems(robot, scope.first, scope.last)) {
      Loaded plain(problem, "checker.prefilter=false");
      baseline.add(plain, rrt_connect);
      Loaded loaded(problem);
      lazy.add(loaded, "plugin = 'lazy_grid'");
      tuned.add(loaded, rrt_connect);
      // Its own checker remembers none of the others' proofs.
      Loaded fresh(problem, "plugin_path='" + build_file("fixtures/rrt_connect") + "'");
      from_template.add(fresh, "plugin = 'rrt_connect'");
    }
    fmt::print("\n{:34}{:>7}{:>11}{:>7}{:>10}{:>7}{:>10}{:>8}\n",
               fmt::format("{}, {} problems, CPU time", robot, lazy.times.size()), "solved",
               "median ms", "ratio", "95% ms", "ratio", "most ms", "length");
    const auto print = [&](const char* name, const Runs& runs) {
      const std::vector<double>& times = runs.times;
      fmt::print("{:34}{:7}{:11.2f}{:7.1f}{:10.1f}{:7.1f}{:10.0f}{:8.2f}\n", name,
                 runs.lengths.size(), median(times), median(baseline.times) / median(times),
                 quantile(times, 0.95), quantile(baseline.times, 0.95) / quantile(times, 0.95),
                 std::ranges::max(times), mean(runs.lengths));
    };
    print("RRTConnect, plain FCL", baseline);
    print("RRTConnect, prefilter", tuned);
    print("the --sampling template, prefilter", from_template);
    print("lazy_grid, prefilter", lazy);
    std::fflush(stdout);
  }
}

}  // namespace vernier::test
