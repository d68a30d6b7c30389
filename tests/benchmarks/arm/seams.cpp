// Closed seams round a boss, against a dense search in the manner of Descartes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vernier/kinematics.hpp>

#include "arm/oracle.hpp"
#include "arm/seam_judge.hpp"
#include "experiments.hpp"
#include "job_problems.hpp"

namespace vernier::test {
namespace {

constexpr double seam_speed = 0.05;

struct SeamProblem {
  JobCell cell;
  Seam seam;
};

/// The tool holds a straight torch with a wire feeder on one side. It leans in towards the foot of
/// a boss, and two clamps stand nearby. The seam is the way of the tool's own origin.
SeamProblem seam_problem(const JobRobot& robot, int seed) {
  std::mt19937 random(seed);
  const double torch = robot.has_fingers ? 0.2 : 0.15;
  const double bearing = between(-1.5, 1.5, random);
  const double distance = between(robot.nearest + 0.05, robot.farthest - 0.15, random);
  const Vector3 foot{distance * std::cos(bearing), distance * std::sin(bearing), 0.05};
  const double radius = between(0.03, 0.06, random);
  const double lean = between(0.3, 0.7, random);
  std::string objects = fmt::format(
      "[[map.object]]\nname = 'boss'\ncylinder = {{ radius = {}, length = 0.1 }}\nposition = [{}]\n"
      "[[map.object]]\nname = 'torch'\nattach = '{}'\nbox = [0.01, 0.01, 0.06]\nposition = [0, 0, "
      "{}]\n"
      "[[map.object]]\nname = 'feeder'\nattach = '{}'\nbox = [0.12, 0.04, 0.04]\nposition = [0.13, "
      "0, 0.02]\n",
      radius, fmt::join(foot, ", "), robot.tool, torch - 0.045, robot.tool);
  for (int i = 0; i < 2; ++i) {
    const double side = between(-3.14, 3.14, random);
    const double away = between(0.29, 0.4, random);
    objects += fmt::format(
        "[[map.object]]\nname = 'clamp {}'\nbox = [0.04, 0.04, 0.26]\nposition = [{}, {}, 0.13]\n",
        i, foot[0] + away * std::cos(side), foot[1] + away * std::sin(side));
  }
  return {robot.cell(objects),
          round_seam(foot + Vector3{0, 0, torch * std::cos(lean)},
                     radius + 0.005 + torch * std::sin(lean), lean, 200, between(0, 6.28, random))};
}

/// Keeps every posture that can be reached at every point, with the spin in steps of 10 degrees. It
/// solves each node from a neighbour, tests only the nodes, and times nothing, all of which is in
/// its favour. Returns whether the arm is free at home, and some posture gets round.
bool search_densely(const SeamProblem& problem, const JobRobot& robot) {
  constexpr int spins = 36;
  constexpr double most_jump = 0.35;
  Plugins plugins(problem.cell.config);
  const auto solver = plugins.create("ik", "plugin = 'numerical'").find<IkSolver>();
  const auto checker = plugins.checker().find<Checker>();
  const Assembly links = plugins.robot().find<Geometry>()->assembly();
  const Arm arm(links, robot.space);
  const std::size_t tool = arm.find_link(robot.tool).value();
  const Probe probe;
  const Context context = probe.context();
  if (!checker->is_free(robot.home, context)) return false;
  const auto is_near = [&](const State& a, const State& b) {
    return std::ranges::equal(a, b,
                              [&](double x, double y) { return std::abs(x - y) < most_jump; });
  };

  std::vector<std::vector<State>> layer(spins);
  std::mt19937 random(1);
  Transform frame;
  for (const SeamPoint& point : problem.seam) {
    frame = with_translation(rotation_by(turn_between(frame.rotate({0, 0, 1}), point.axis)) * frame,
                             point.position);
    const bool is_first = &point == problem.seam.data();
    std::vector<std::vector<State>> next(spins);
    for (int spin = 0; spin < spins; ++spin) {
      std::vector<State> guesses;
      for (const int from : {spin, spin + 1, spin + spins - 1})
        std::ranges::copy(layer[from % spins], std::back_inserter(guesses));
      for (int i = 0; i < 24 && is_first; ++i) {
        State& guess = guesses.emplace_back();
        for (const Joint& joint : robot.space.joints)
          guess.push_back(between(std::max(joint.lower, -3.2), std::min(joint.upper, 3.8), random));
      }
      const std::array targets{
          IkTarget{tool, frame * Transform::turn({0, 0, 1}, 2 * std::numbers::pi * spin / spins)}};
      const auto is_known = [&](const State& state) {
        return std::ranges::any_of(next[spin],
                                   [&](const State& old) { return is_near(old, state); });
      };
      for (const State& guess : guesses) {
        if (!is_first && is_known(guess)) continue;
        const auto state = arm.solve_nearby(*solver, {targets, guess}, context);
        if (state && (is_first || is_near(*state, guess)) && !is_known(*state) &&
            robot.space.joint_past_limit(*state) == nullptr && checker->is_free(*state, context))
          next[spin].push_back(*state);
      }
    }
    layer = std::move(next);
  }
  return !std::ranges::all_of(layer, &std::vector<State>::empty);
}

struct SeamTally {
  int solved = 0;
  int faulty = 0;
  int unsteady = 0;
  double worst_time = 0;
  double least_speed = 1;
  std::vector<int> missed;
  std::vector<double> seconds;
  /// These are the dense search's times divided by ours.
  std::vector<double> gains;
};

/// The job moves to the seam's first pose and then follows it. With `approach` it is one query.
void run_seam(const SeamProblem& problem, const State& home, bool approach, int seed,
              std::optional<double> dense, SeamTally& tally) {
  const JobCell& cell = problem.cell;
  host::Query query{.tool_speed = seam_speed, .through = tool_path_of(problem.seam)};
  query.through->approach = approach;
  if (!approach) query = {.steps = {{.goals = {host::PoseGoals{pose_of(problem.seam[0])}}}, query}};
  query.start = home;
  host::Pipeline pipeline(cell.config, ignore_warning);
  host::Result result;
  const double seconds = seconds_of([&] { result = pipeline.plan(query); });
  if (!result.solved()) {
    if (dense) tally.missed.push_back(seed);
    if (dense) fmt::print("  seed {}: {}\n", seed, result.message);
    return;
  }
  ++tally.solved;
  tally.seconds.push_back(seconds);
  if (dense) tally.gains.push_back(*dense / seconds);
  const SeamVerdict verdict = judge_seam(
      problem.seam, ReferenceArm(cell.urdf, result.joints), cell.tool, result.path,
      approach ? result.stretches.at(0).end : result.steps[0].end, result.path.size() - 1);
  const Plugins plugins(cell.config);
  Oracle oracle(plugins.robot().find<Geometry>()->assembly());
  oracle.set_scene(plugins.map().find<Geometry>()->assembly());
  tally.faulty += !verdict.is_whole || verdict.most_distance > 1e-3 || verdict.most_tilt > 0.01 ||
                          !Controller(result.path).fault(cell.limits).empty() ||
                          oracle.collides(Controller(result.path).states(1), 0.005)
                      ? 1
                      : 0;
  const double time = verdict.seconds * seam_speed / verdict.length;
  tally.worst_time = std::max(tally.worst_time, time);
  tally.least_speed = std::min(tally.least_speed, verdict.least_speed / seam_speed);
  if (time <= 1.03 && verdict.least_speed >= 0.98 * seam_speed) return;
  ++tally.unsteady;
  fmt::print("  seed {}, {}: time {:.3f}, least speed {:.3f}\n", seed,
             approach ? "approach" : "job", time, verdict.least_speed / seam_speed);
}

}  // namespace

void compare_seams(const Scope& scope) {
  for (const std::string& name : scope.job_robots) {
    if (name == "irb4400") continue;
    const JobRobot robot(name);
    std::array<SeamTally, 2> tallies;
    std::vector<double> dense_seconds;
    const int last = std::min(scope.last_seed, 100);
    for (int seed = scope.first_seed; seed <= last; ++seed) {
      const SeamProblem problem = seam_problem(robot, seed);
      bool is_possible = false;
      const double seconds = seconds_of([&] { is_possible = search_densely(problem, robot); });
      if (is_possible) dense_seconds.push_back(seconds);
      for (const bool approach : {false, true}) {
        run_seam(problem, robot.home, approach, seed,
                 is_possible ? std::optional(seconds) : std::nullopt, tallies.at(approach ? 1 : 0));
      }
      std::fflush(stdout);
    }
    fmt::print("{}, {} seams: the dense search follows {}, in a median of {:.0f} ms\n", name,
               last + 1 - scope.first_seed, dense_seconds.size(), 1e3 * median(dense_seconds));
    for (const SeamTally& tally : tallies) {
      fmt::print(
          "  {:9} {} followed, {} missed [{}], {} faulty, {} unsteady; median {:.0f} ms, {:.1f} "
          "times as fast; worst time {:.3f}, least speed {:.3f}\n",
          &tally == tallies.data() ? "job" : "approach", tally.solved, tally.missed.size(),
          fmt::join(tally.missed, " "), tally.faulty, tally.unsteady, 1e3 * median(tally.seconds),
          median(tally.gains), tally.worst_time, tally.least_speed);
    }
  }
}

}  // namespace vernier::test
