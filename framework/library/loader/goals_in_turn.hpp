// Lets a planner that takes one goal plan to several.
#pragma once

#include <memory>
#include <vernier/goal_set.hpp>
#include <vernier/robot.hpp>

namespace vernier::host {

/// What paths cost on a map that has costs.
class PathCosts {
 public:
  virtual ~PathCosts() = default;
  /// For a path of finite states.
  virtual double cost_of(const Path& path) const = 0;
  virtual double least_per_length() const = 0;
};

/// Tries the goals in their order. A planner may never learn that a goal cannot be reached, so each
/// gets only a slice of the time, and those that use theirs up get twice as much in the next round.
///
/// Without costs the first path wins. With them the round goes on, to each goal that is near enough
/// to have a cheaper path.
class GoalsInTurn final : public GoalSetPlanner {
 public:
  /// `costs` may be null.
  GoalsInTurn(std::shared_ptr<Planner> planner, Space space, const PathCosts* costs)
      : planner_(std::move(planner)), space_(std::move(space)), costs_(costs) {}

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override;

 private:
  struct Search;

  void try_goal(const State& goal, double seconds, Search& search, Context context) const;

  std::shared_ptr<Planner> planner_;
  Space space_;
  const PathCosts* costs_;
};

}  // namespace vernier::host
