// The config's planner, made for one world and one checker.
#pragma once

#include "loader/registry.hpp"
#include "run/best_path.hpp"

namespace vernier::host {

inline constexpr const char* default_job_planner = "posture_graph";

/// The checked [planner], [[stage]] and [job] tables.
struct PlannerConfig {
  PlannerConfig(const CheckedConfig& config, Registry& registry);

  std::shared_ptr<const CheckedValue> planner;
  std::vector<std::shared_ptr<const CheckedValue>> stages;
  /// It is null if the config has no [job].
  std::shared_ptr<const CheckedValue> job;
  double time_limit = standard_time_limit;
  double improve_for = 0;
  std::size_t improve_threads = 1;
};

/// Planners are promised a start inside the limits, so this first moves a start outside them in.
/// It also takes the paths that the planner reports.
class LoadedPlanner final : public Planner, public GoalSetPlanner {
 public:
  LoadedPlanner(const PlannerConfig& config, const Dependencies& dependencies, CallContext& call);

  const Plugin& plugin() const { return instance_.plugin(); }
  const std::string& title() const { return instance_.title(); }

  std::optional<Path> plan(const vernier::Query& query, Context context) override;
  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override;
  /// Plans as the host's own call. Throws `no_path` if there is none.
  Path run(const vernier::Query& query, CallContext& call);

 private:
  template <class Plan>
  std::optional<Path> plan_from(StateView start, const BestPath::GoalOf& goal_of, Context context,
                                Plan plan) const;

  Dependencies dependencies_;
  Space space_;
  std::shared_ptr<const Checker> checker_;
  Instance instance_;
  std::shared_ptr<Planner> planner_;
  std::shared_ptr<GoalSetPlanner> goal_set_planner_;
};

}  // namespace vernier::host
