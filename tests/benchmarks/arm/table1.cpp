// Bohlin's Table 1 for both modes of lazy_grid, with every path rechecked by a separate FCL test.
#include <fmt/format.h>

#include <chrono>

#include "arm/oracle.hpp"
#include "experiments.hpp"
#include "planners/lazy_grid/paper_search.hpp"
#include "planners/lazy_grid/ray_search.hpp"

namespace vernier::test {
namespace {

/// Adds its lifetime to a total. Reading the CPU clock would cost as much as a check.
class Interval {
 public:
  explicit Interval(double& milliseconds) : total_(milliseconds) {}
  ~Interval() {
    total_ += std::chrono::duration<double, std::milli>(Clock::now() - begin_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  double& total_;
  Clock::time_point begin_ = Clock::now();
};

class TimedChecker final : public Checker {
 public:
  TimedChecker(const Checker& inner, double& milliseconds) : inner_(inner), total_(milliseconds) {}

  std::size_t first_blocked(States states, Context context) const override {
    const Interval interval(total_);
    return inner_.first_blocked(states, context);
  }
  std::optional<Contact> check_path(States path, Context context) const override {
    const Interval interval(total_);
    return inner_.check_path(path, context);
  }

 private:
  const Checker& inner_;
  double& total_;
};

/// Sums over the problems that were solved.
struct Tally {
  int solved = 0;
  int colliding = 0;
  double checks = 0;
  double on_path = 0;
  double milliseconds = 0;
  double checking = 0;

  void operator+=(const Tally& other) {
    solved += other.solved;
    colliding += other.colliding;
    checks += other.checks;
    on_path += other.on_path;
    milliseconds += other.milliseconds;
    checking += other.checking;
  }
};

Tally run_mode(Loaded& loaded, bool paper, const Oracle& oracle) {
  Tally tally;
  const TimedChecker checker(*loaded.checker, tally.checking);
  const Probe probe(5);
  const std::optional<Path> path = within_time([&] {
    const Interval interval(tally.milliseconds);
    lazy_grid::Problem problem(loaded.space, checker, {loaded.start, loaded.goal}, probe.context());
    return paper ? paper_search(problem, 255) : ray_search(problem, 1023);
  });
  if (!path) return {};
  const auto shortcut = loaded.plugins.create("stage", "plugin = 'shortcut'").find<Stage>();
  tally.solved = 1;
  tally.colliding =
      oracle.collides(*path) || oracle.collides(shortcut->improve(*path, Probe().context()));
  tally.checks = probe.stat("collision_checks");
  tally.on_path = probe.stat("checks_on_path");
  return tally;
}

struct Row {
  int problems = 0;
  Tally paper;
  Tally rays;

  void print(const std::string& name) const {
    fmt::print("{:26}{:5} |{:7}{:10.0f}{:8.0f}{:10.1f}{:10.1f} |{:7}{:9.0f}{:9.1f}{:10.1f}\n", name,
               problems, paper.solved, paper.checks, paper.on_path, paper.milliseconds,
               paper.checking, rays.solved, rays.checks, rays.milliseconds, rays.checking);
    std::fflush(stdout);
  }
};

/// One row for each run of problems whose names differ only in a final number.
void print_table(const std::string& title, const std::vector<ArmProblem>& problems) {
  fmt::print("\n{:32}| {:45}| default mode\n", title, "paper mode");
  fmt::print("{:26}{:>5} |{:>7}{:>10}{:>8}{:>10}{:>10} |{:>7}{:>9}{:>9}{:>10}\n", "task", "runs",
             "solved", "checks", "on path", "ms", "checking", "solved", "checks", "ms", "checking");
  const auto task = [&](std::size_t i) {
    const std::string name = i < problems.size() ? problems[i].name : "";
    return name.substr(0, name.find_last_not_of(" 0123456789") + 1);
  };
  std::optional<Oracle> oracle;
  Row row;
  Row sum;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    Loaded loaded(problems[i]);
    if (!oracle) oracle.emplace(loaded.plugins.robot().find<Geometry>()->assembly());
    oracle->set_scene(loaded.plugins.map().find<Geometry>()->assembly());
    const Tally rays = run_mode(loaded, false, *oracle);
    const Tally paper = run_mode(loaded, true, *oracle);
    for (Row* each : {&row, &sum}) {
      ++each->problems;
      each->paper += paper;
      each->rays += rays;
    }
    if (task(i + 1) != task(i)) std::exchange(row, {}).print(task(i));
  }
  sum.print("sum over those solved");
  const int colliding = sum.paper.colliding + sum.rays.colliding;
  fmt::print(
      "paper mode: {:.0f}% of checks on the path, {:.0f}% of time in checking. Runs that "
      "collide at 0.002 rad, raw or shortcut: {}\n",
      100 * sum.paper.on_path / sum.paper.checks, 100 * sum.paper.checking / sum.paper.milliseconds,
      colliding);
  if (colliding != 0) throw std::runtime_error("a returned path collides");
}

}  // namespace

void paper_table(const Scope& scope) {
  print_table("Press brake, our arm", press_brake_problems(false));
  for (const std::string& robot : scope.robots) {
    if (robot == "irb4400") {
      print_table("Press brake, IRB 4400", press_brake_problems(true));
      continue;
    }
    if (robot == "panda") print_table("Panda among meshes", mesh_scene_problems());
    print_table("MotionBenchMaker", mbm_problems(robot, scope.first, scope.last));
  }
  fmt::print("\npeak memory, with the separate test's: {} MB\n", peak_resident_kib() / 1024);
}

}  // namespace vernier::test
