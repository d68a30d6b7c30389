// A planner, the stages after it, and the final check.
#pragma once

#include <limits>
#include <memory>
#include <vector>
#include <vernier/limiter.hpp>
#include <vernier/planner.hpp>
#include <vernier/rate_limits.hpp>

#include "loader/registry.hpp"
#include "run/goal_states.hpp"
#include "run/timing_check.hpp"
#include "tool/constrained_checker.hpp"
#include "world/world.hpp"

namespace vernier::host {

/// The checked [planner] and [[stage]] tables.
struct PlannerConfig {
  PlannerConfig(const CheckedConfig& config, Registry& registry);

  std::shared_ptr<const CheckedValue> planner;
  std::vector<std::shared_ptr<const CheckedValue>> stages;
  double time_limit = standard_time_limit;
};

class PlannerChain {
 public:
  /// The world must outlive it, as must the constraints, which may be null.
  PlannerChain(const PlannerConfig& planner_config, const World& world, CallContext& call,
               const ConstrainedChecker* constraints = nullptr);

  /// Each `run` returns a path that has passed the final check, or throws Error with the reason.
  ///
  /// With a finite horizon the path may stop short, and the caller checks each motion before making
  /// it.
  Path run(const Endpoints& ends, CallContext& call,
           double horizon = std::numeric_limits<double>::infinity());
  /// For these two the caller has started the time limit, since it has had work of its own to do.
  Path run(const State& start, GoalStates& goals, CallContext& call);
  /// Only the stages, for a path that was made without the planner.
  Path run(Path path, const StageResult& made_by, CallContext& call);

  /// Puts before a finished path a straight motion that the world has allowed, though the checker
  /// would not. Stages only time it, and the robot stops between the two.
  Path lead_in(const State& start, const Path& path, CallContext& call);

  /// The shares of the velocity and acceleration limits for the next runs; 0 leaves one as it is.
  void scale_limits(double velocity, double acceleration);
  /// For the next runs. Stages are told of the first, and the trajectory is slowed to meet all.
  void limit_speed(const std::vector<SpeedLimit>& limits);
  /// What each step of the last run left; empty when there are no stages.
  const std::vector<StageResult>& steps() const { return steps_; }

 private:
  struct LoadedStage {
    std::unique_ptr<Instance> instance;
    std::shared_ptr<Stage> stage;
    /// Null unless the stage is a Limiter too.
    std::shared_ptr<Limiter> limiter;
    /// Null unless the stage states its limits.
    std::shared_ptr<const RateLimits> rate_limits;
  };

  struct Fault {
    /// To follow the path's name.
    std::string words;
    /// Whether it is in the times or the rates, and not in where the robot goes.
    bool is_in_timing;
  };

  template <class Plan>
  Path plan_from(const State& start, CallContext& call, Plan plan) const;
  Path finish(Path first, const StageResult& made_by, const Endpoints& ends, bool whole,
              CallContext& call);
  /// The final check of a path that has been through so many stages.
  std::optional<Fault> check(const Path& path, std::size_t stages, CallContext& call) const;
  /// The limits in force after so many stages.
  JointRates rates_after(std::size_t stages) const;
  /// Drops a trajectory's repeated states, and slows it to the speeds that the query asks for.
  void prepare_timing(Path& path) const;

  const World& world_;
  double time_limit_;
  const ConstrainedChecker* constraints_;
  const Dependencies& dependencies_;
  Instance planner_instance_;
  std::shared_ptr<Planner> planner_;
  std::shared_ptr<GoalSetPlanner> goal_set_planner_;
  std::vector<LoadedStage> stages_;
  std::vector<StageResult> steps_;
  /// The share of the robot's velocity limits that the query allows.
  double velocity_share_ = 1;
  /// How fast to play a trajectory whose author cannot scale its own limits.
  double playback_speed_ = 1;
  std::vector<SpeedLimit> speed_limits_;
};

}  // namespace vernier::host
