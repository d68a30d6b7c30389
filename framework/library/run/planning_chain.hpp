// A planner with the stages that follow it.
#pragma once

#include "run/stage_chain.hpp"

namespace vernier::host {

/// Use each chain on one thread at a time.
struct PlanningChain {
  /// The world must outlive the chain, as must the constraints, which may be null.
  PlanningChain(const PlannerConfig& config, const World& world,
                const ConstrainedChecker* constraints, CallContext& loading)
      : planner(config, constraints != nullptr ? constraints->dependencies() : world.dependencies(),
                loading),
        stages(config, world, constraints, loading) {}

  /// These two give the planner's share of a time limit, and what is then left for the stages.
  double time_to_plan(double limit) const { return stages.empty() ? limit : 0.9 * limit; }
  static double time_to_finish(double limit, double used) {
    return std::max(limit - used, 0.1 * limit);
  }

  /// Fills in a result's path and stages, or throws Error.
  void run(const Endpoints& ends, const SpeedLimits& speeds, double time_limit, CallContext& call,
           Result& result) {
    call.set_time_limit(time_to_plan(time_limit));
    const Stopwatch stopwatch;
    Path path = planner.run({ends.start, ends.goal}, call);
    call.set_time_limit(time_to_finish(time_limit, stopwatch.seconds()));
    stages.finish({std::move(path), ends, planner.plugin(), stopwatch.seconds()}, speeds, call,
                  result);
  }

  LoadedPlanner planner;
  StageChain stages;
};

}  // namespace vernier::host
