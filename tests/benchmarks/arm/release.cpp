// This build against release 1.1.0, on MotionBenchMaker and at a rack. Each runs release/runner.cpp
// in processes of its own, and the two take turns.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "arm/oracle.hpp"
#include "experiments.hpp"
#include "rack_problems.hpp"

namespace vernier::test {
namespace {

/// What one build has done with a list of problems. Times are processor time, in ms.
class RunnerLog {
 public:
  /// `more_toml` is added to the config of each problem.
  RunnerLog(std::string program, std::string more_toml)
      : program_(std::move(program)), more_toml_(std::move(more_toml)) {}

  /// In one new process.
  void run(std::span<const ArmProblem> problems, const Space& space) {
    const TempDir folder;
    std::string input;
    for (const ArmProblem& problem : problems) {
      input += fmt::format("\"{}\" {} {}\n",
                           folder.write(problem.name + ".toml", problem.toml + more_toml_),
                           fmt::join(state_of(problem.query.start, space), " "),
                           fmt::join(state_of(problem.query.goal, space), " "));
    }
    const Outcome outcome = shell("'" + program_ + "'", input);
    if (outcome.exit_code != 0) throw std::runtime_error(program_ + ": " + outcome.err);
    std::istringstream output(outcome.out);
    std::string json;
    for (double wait = 0, load = 0, plan = 0;
         output >> wait >> load >> plan && std::getline(output, json);) {
      waits.push_back(1e3 * wait);
      loads.push_back(1e3 * load);
      plans.push_back(1e3 * plan);
      Path& path = paths.emplace_back();
      for (const State& state : nlohmann::json::parse(json).value("path", std::vector<State>()))
        path.add(state);
    }
  }

  /// These are the times of loading by the clock on the wall.
  std::vector<double> waits;
  std::vector<double> loads;
  std::vector<double> plans;
  /// Empty where a problem was not solved.
  std::vector<Path> paths;

 private:
  std::string program_;
  std::string more_toml_;
};

constexpr const char* with_shortcut = "[[stage]]\nplugin = 'shortcut'\n";

std::string our_runner() { return build_file("bin/arm_runner"); }
std::string release_runner() { return build_file("release-1.1.0/runner"); }

std::size_t count_colliding(const std::vector<ArmProblem>& problems,
                            const std::vector<Path>& paths) {
  Oracle oracle(Plugins(problems[0].config).robot().find<Geometry>()->assembly());
  std::size_t count = 0;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    oracle.set_scene(Plugins(problems[i].config).map().find<Geometry>()->assembly());
    count += oracle.collides(paths[i]) ? 1 : 0;
  }
  return count;
}

void print_comparison(const char* name, double release, double ours) {
  fmt::print("{:44}{:10.3f}{:10.3f}{:8.2f}\n", name, release, ours, release / ours);
}

/// The logs of the release and of this build.
std::pair<RunnerLog, RunnerLog> run_in_turns(const std::vector<ArmProblem>& problems,
                                             const Space& space, const std::string& stages) {
  constexpr std::size_t per_turn = 10;
  RunnerLog release(release_runner(), stages);
  RunnerLog ours(our_runner(), stages);
  for (std::size_t first = 0; first < problems.size(); first += per_turn) {
    const auto turn =
        std::span(problems).subspan(first, std::min(per_turn, problems.size() - first));
    release.run(turn, space);
    ours.run(turn, space);
  }
  return {release, ours};
}

/// The release proves only the straight motions between a trajectory's states, so the difference is
/// what the proof of the curve costs, in `retime` and in the final check together.
void compare_timed_queries(const std::vector<ArmProblem>& problems, const Space& space) {
  for (const auto& [name, keys] :
       {std::pair{"With retime: median, ms", ""},
        {"With retime and a jerk limit: median, ms", "max_jerk = 500\n"},
        {"With those at 1000 Hz: median, ms", "max_jerk = 500\nrate = 1000\n"}}) {
    const auto [release, ours] =
        run_in_turns(problems, space,
                     fmt::format("{}[[stage]]\nplugin = 'retime'\nmax_acceleration = 15\n{}",
                                 with_shortcut, keys));
    print_comparison(name, median(release.plans), median(ours.plans));
    print_comparison("  Mean, ms", mean(release.plans), mean(ours.plans));
    const auto solved = [](const RunnerLog& log) {
      return std::ranges::count(log.paths, false, &Path::empty);
    };
    fmt::print("{:44}{:10}{:10}\n", "  Solved", solved(release), solved(ours));
  }
}

void compare_queries(const std::vector<ArmProblem>& problems, const Space& space) {
  const auto [release, ours] = run_in_turns(problems, space, with_shortcut);
  const auto lengths = [&](const RunnerLog& log) {
    std::vector<double> all;
    for (const Path& path : log.paths) {
      if (!path.empty()) all.push_back(space.length(path));
    }
    return all;
  };
  print_comparison("Plan, shortcut and final check: median, ms", median(release.plans),
                   median(ours.plans));
  print_comparison("  95%, ms", quantile(release.plans, 0.95), quantile(ours.plans, 0.95));
  print_comparison("  Mean, ms", mean(release.plans), mean(ours.plans));
  print_comparison("  Mean length", mean(lengths(release)), mean(lengths(ours)));
  fmt::print("{:44}{:10}{:10}\n", "  Solved", lengths(release).size(), lengths(ours).size());
  std::fflush(stdout);
  fmt::print("{:54}{:10}\n", "  Colliding under plain FCL, each 0.002 rad",
             count_colliding(problems, ours.paths));
}

/// Each problem in a process of its own.
void compare_first_queries(const std::vector<ArmProblem>& problems, const Space& space) {
  constexpr std::size_t most_problems = 100;
  RunnerLog release(release_runner(), "");
  RunnerLog ours(our_runner(), "");
  RunnerLog baseline(our_runner(),
                     "algorithm = 'RRTConnect'\nrange = 0.5\n[checker]\nprefilter = false\n");
  for (std::size_t i = 0; i < problems.size(); i += 1 + problems.size() / most_problems) {
    ArmProblem problem = problems[i];
    release.run({&problem, 1}, space);
    ours.run({&problem, 1}, space);
    const std::string planner = "'lazy_grid'";
    problem.toml.replace(problem.toml.rfind(planner), planner.size(), "'ompl'");
    baseline.run({&problem, 1}, space);
  }
  print_comparison("Loading in a new process: median wait, ms", median(release.waits),
                   median(ours.waits));
  print_comparison("  Processor time, ms", median(release.loads), median(ours.loads));
  print_comparison("Its first query, with no stage: median, ms", median(release.plans),
                   median(ours.plans));
  print_comparison("  RRTConnect on plain FCL in place of 1.1.0", median(baseline.plans),
                   median(ours.plans));
}

}  // namespace

void compare_with_release(const Scope& scope) {
  if (scope.robots.empty()) return;
  const Outcome built =
      shell(fmt::format("'{}' '{}'", source_file("tests/benchmarks/arm/release/build.sh"),
                        build_file("release-1.1.0")));
  if (built.exit_code != 0) {
    throw std::runtime_error("release 1.1.0 could not be built from git history:\n" + built.out +
                             built.err);
  }
  const auto begin_table = [](const std::string& robot, const std::vector<ArmProblem>& problems) {
    fmt::print("\n{:44}{:>10}{:>10}{:>8}\n", fmt::format("{}, {} problems", robot, problems.size()),
               "1.1.0", "now", "ratio");
    return Loaded(problems[0]).space;
  };
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") continue;
    const std::vector<ArmProblem> problems = mbm_problems(robot, scope.first, scope.last);
    const Space space = begin_table(robot, problems);
    compare_queries(problems, space);
    compare_timed_queries(problems, space);
    compare_first_queries(problems, space);
    std::fflush(stdout);
  }
  if (std::ranges::count(scope.robots, "panda") == 0) return;
  for (const auto& [name, robot] : {std::pair{"panda on a lift", RackRobot::lift},
                                    {"two pandas", RackRobot::two_arms},
                                    {"snake", RackRobot::snake}}) {
    // Five racks stand for one problem of each of MotionBenchMaker's families.
    const std::vector<ArmProblem> problems =
        rack_problems(robot, 5 * scope.first - 4, 5 * scope.last);
    compare_queries(problems, begin_table(name, problems));
    std::fflush(stdout);
  }
}

}  // namespace vernier::test
