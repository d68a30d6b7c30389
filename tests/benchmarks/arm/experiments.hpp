// The experiments of bench_arm, and what they share.
#pragma once

#include <chrono>
#include <numeric>
#include <vernier/planner.hpp>

#include "arm/problems.hpp"
#include "support/benchmark.hpp"

namespace vernier::test {

struct Scope {
  bool full = false;
  /// Of "panda", "ur5" and "irb4400".
  std::vector<std::string> robots;
  /// The problems of each MotionBenchMaker family. The planner was tuned on 1 to 12.
  int first = 49;
  int last = 50;
  /// The experiments on jobs use these of "ur10e", "panda" and "irb4400".
  std::vector<std::string> job_robots;
  /// These experiments plan one problem for each seed in this range.
  int first_seed = 1;
  int last_seed = 12;
};

void paper_table(const Scope& scope);
void compare_planners(const Scope& scope);
void compare_with_release(const Scope& scope);
void time_trajectories(const Scope& scope);
void compare_checkers(const Scope& scope);
void grow_scene(const Scope& scope);
void compare_solvers(const Scope& scope);
void compare_goals(const Scope& scope);
void carry_level(const Scope& scope);
void change_scene(const Scope& scope);
void plan_in_clouds(const Scope& scope);
void compare_jobs(const Scope& scope);
void compare_postures(const Scope& scope);
void grow_job(const Scope& scope);
void compare_seams(const Scope& scope);
void follow_tool_paths(const Scope& scope);
void compare_distances(const Scope& scope);
void keep_clear(const Scope& scope);
void carry_a_load(const Scope& scope);
void replan_in_motion(const Scope& scope);
void improve_trajectories(const Scope& scope);

/// Over the Panda's problems, the median CPU time of Pipeline::plan, in seconds.
double median_plan(const Scope& scope);

/// The CPU time of a call, in seconds.
template <class Call>
double seconds_of(const Call& call) {
  const double begin = cpu_seconds();
  call();
  return cpu_seconds() - begin;
}

/// Reads a steady wall clock, in seconds.
inline double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline void ignore_warning(const std::string& /*warning*/) {}
inline double mean(const std::vector<double>& values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

/// A problem with its plugins.
struct Loaded {
  explicit Loaded(const ArmProblem& problem, const std::string& setting = "checker.prefilter=true")
      : plugins(problem.config.with(setting)),
        checker(plugins.checker().find<Checker>()),
        space(plugins.robot().find<Robot>()->space()),
        start(state_of(problem.query.start, space)),
        goal(state_of(problem.query.goal, space)) {}

  Plugins plugins;
  std::shared_ptr<const Checker> checker;
  Space space;
  State start;
  State goal;
};

/// Nothing if time runs out.
template <class Plan>
std::optional<Path> within_time(const Plan& plan) {
  try {
    return plan();
  } catch (const Error& error) {
    if (error.status() != Status::timeout) throw;
    return std::nullopt;
  }
}

}  // namespace vernier::test
