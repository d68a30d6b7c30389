// Checks the paths that an anytime planner reports, and keeps the cheapest.
#pragma once

#include <cmath>
#include <functional>
#include <mutex>
#include <optional>

#include "world/world.hpp"

namespace vernier::host {

/// A BestPath serves one call of a planner.
class BestPath {
 public:
  /// This returns the goal that a path must reach, which may depend on where the path ends.
  using GoalOf = std::function<State(const Path&, Context)>;

  /// The dependencies are those that the planner was made with.
  BestPath(const Instance& planner, const Dependencies& dependencies, const Space& space,
           StateView start, GoalOf goal_of)
      : planner_(planner),
        dependencies_(dependencies),
        space_(space),
        start_(start),
        goal_of_(std::move(goal_of)) {}

  /// Calls the planner through `plan`, and returns the cheapest of its answer and its reports.
  /// Throws as the planner does, except that a good report makes up for a timeout.
  std::optional<Path> run(const std::function<std::optional<Path>()>& plan, Context context);

 private:
  void consider(Path path, CallContext& call);
  /// Returns why a well-formed path is not valid, in words to follow the path's name.
  std::optional<std::string> fault_in(const Path& path, Context context) const;
  double cost_of(const Path& path) const;

  const Instance& planner_;
  const Dependencies& dependencies_;
  const Space& space_;
  StateView start_;
  GoalOf goal_of_;
  /// A team's members may report at once.
  std::mutex mutex_;
  std::optional<Path> best_;
  double best_cost_ = HUGE_VAL;
  bool has_warned_ = false;
};

}  // namespace vernier::host
