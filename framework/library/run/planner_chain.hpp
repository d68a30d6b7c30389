// A planner, the stages after it, and the final check.
#pragma once

#include <limits>
#include <memory>
#include <vector>
#include <vernier/limiter.hpp>
#include <vernier/planner.hpp>

#include "loader/registry.hpp"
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
  /// The world must outlive it.
  PlannerChain(const PlannerConfig& planner_config, const World& world, CallContext& call);

  /// A path that has passed the final check. Throws Error with the reason when there is none. With
  /// a finite horizon the path may stop short, and the caller checks each motion before making it.
  Path run(const Endpoints& ends, CallContext& call,
           double horizon = std::numeric_limits<double>::infinity());
  /// The shares of the velocity and acceleration limits for the next runs; 0 leaves one as it is.
  void scale_limits(double velocity, double acceleration);
  /// What each step of the last run left; empty when there are no stages.
  const std::vector<StageResult>& steps() const { return steps_; }

 private:
  struct LoadedStage {
    std::unique_ptr<Instance> instance;
    std::shared_ptr<Stage> stage;
    /// Null unless it offers that too.
    std::shared_ptr<Limiter> limiter;
  };

  Path plan(const Endpoints& ends, CallContext& call, double horizon);
  const std::string& author(std::size_t step) const;
  [[noreturn]] void reject(std::size_t step, const std::string& fault) const;

  const World& world_;
  double time_limit_;
  Instance planner_instance_;
  std::shared_ptr<Planner> planner_;
  std::vector<LoadedStage> stages_;
  std::vector<StageResult> steps_;
  /// How fast to play a trajectory whose author cannot scale its own limits.
  double playback_speed_ = 1;
};

}  // namespace vernier::host
