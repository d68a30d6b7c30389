// Solvers for inverse kinematics. The host checks each solution as it comes, so a wrong one fails
// whichever check meets it.
#include <fmt/format.h>

#include <future>

#include "run/motion_call.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

constexpr int poses_tried = 200;

/// The solver with its robot, and states and poses to ask it about.
class SolverRig {
 public:
  explicit SolverRig(Trial& trial) : trial_(trial), loaded_(trial.world(trial.config({}))) {}

  const CheckedSolver& solver() const { return loaded_->world.solver(loaded_->call); }
  const ToolArm& arm() const { return loaded_->world.require_arm(); }
  bool can_solve(const PoseRegion& region) {
    CallContext call(trial_.hooks(), trial_.random()());
    return !sample_states({region}, random_state(), 1, loaded_->world, call).empty();
  }
  Context context() const { return loaded_->call.context(); }

  State random_state() {
    trial_.beat();
    State state;
    for (const Joint& joint : loaded_->world.space().joints) {
      state.push_back(std::lerp(joint.lower, joint.upper, random_unit(trial_.random())));
    }
    return state;
  }

  /// The tool's pose in a state, with the default tolerances.
  PoseRegion region_at(const State& state) const {
    const PoseGoal standard;
    const Transform pose = tool_pose(state);
    return {.link = arm().tool(),
            .centre = Transform::shift(pose.translation),
            .orientation = with_translation(pose, {}),
            .tolerance = {standard.position_tolerance, standard.orientation_tolerance}};
  }
  IkTarget target_at(const State& state) const { return {arm().tool(), tool_pose(state)}; }

 private:
  Transform tool_pose(const State& state) const { return arm().pose(arm().tool(), state); }

  Trial& trial_;
  std::unique_ptr<StandaloneWorld> loaded_;
};

void check_solver_reloading(Trial& trial) {
  for (int round = 0; round < 3; ++round) {
    trial.reload();
    const SolverRig rig(trial);
  }
}

void check_solutions(Trial& trial) {
  SolverRig rig(trial);
  int missed = 0;
  State example;
  for (int i = 0; i < poses_tried; ++i) {
    const State state = rig.random_state();
    PoseRegion region = rig.region_at(state);
    if (i % 4 == 0) region.tolerance.angle = unbounded;
    if (rig.can_solve(region)) continue;
    ++missed;
    example = state;
  }
  if (missed <= poses_tried / 50) return;
  fail(fmt::format(
      "it found no solution within the limits for {} of {} poses that have one, such as that of {}",
      missed, poses_tried, spell_state(example)));
}

void check_nearby_solutions(Trial& trial) {
  SolverRig rig(trial);
  int jumps = 0;
  for (int i = 0; i < poses_tried; ++i) {
    const State state = rig.random_state();
    const State guess = interpolate(state, rig.random_state(), 1e-3);
    const IkTarget target = rig.target_at(state);
    const auto found = rig.arm().solve_nearby(rig.solver(), {{&target, 1}, guess}, rig.context());
    if (!found || rig.arm().space().distance(*found, guess) > 0.2) ++jumps;
  }
  if (jumps <= poses_tried / 20) return;
  fail(fmt::format(
      "for {} of {} guesses that all but meet the target, it gave no solution beside the guess. "
      "Linear motions need that one; put every branch, not only the first",
      jumps, poses_tried));
}

void check_unreachable_poses(Trial& trial) {
  SolverRig rig(trial);
  for (int i = 0; i < poses_tried; ++i) {
    IkTarget target = rig.target_at(rig.random_state());
    target.pose.translation.at(i % 3) += i % 2 == 0 ? 1000 : 0.3;
    const State guess = rig.random_state();
    rig.solver().solve(
        {{&target, 1}, guess, /*ignore_limits=*/i % 4 == 1, /*approximate=*/i % 5 == 0},
        rig.context());
  }
}

void check_solver_threads(Trial& trial) {
  SolverRig rig(trial);
  std::vector<std::pair<IkTarget, State>> requests;
  requests.reserve(poses_tried);
  for (int i = 0; i < poses_tried; ++i)
    requests.emplace_back(rig.target_at(rig.random_state()), rig.random_state());
  const auto solve_all = [&] {
    std::vector<std::vector<double>> answers;
    answers.reserve(requests.size());
    for (const auto& [target, guess] : requests) {
      answers.push_back(rig.solver().solve({{&target, 1}, guess}, rig.context()).values);
    }
    return answers;
  };
  const auto alone = solve_all();
  auto other = std::async(std::launch::async, solve_all);
  if (solve_all() != alone || other.get() != alone) {
    fail(
        "one request gave two answers. Keep no state between calls: they come from several threads "
        "at once");
  }
}

}  // namespace

std::vector<Check> ik_checks(const Plugin& plugin) {
  if (plugin.kind != "ik") return {};
  return {{"reloading", check_solver_reloading},
          {"solutions", check_solutions},
          {"continuity", check_nearby_solutions},
          {"unreachable", check_unreachable_poses},
          {"threads", check_solver_threads}};
}

}  // namespace vernier::host
