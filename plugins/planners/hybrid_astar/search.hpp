// Finds a route by growing a tree from the start, and trying shots from it: the curves that lead
// straight to a goal's exact pose.
//
// A goal in a tight place is hard to hit, but easy to leave. So when the shots keep failing, a
// second tree grows from the goals, and the two take turns and shoot at each other. A tree that
// runs out of nodes begins again at twice the resolution.
//
// The estimate may lead to a place that the vehicle cannot pass, such as a bend that is too tight
// for its length. When a tree gets no nearer for long, that place gets a toll, and the tree begins
// again.
#pragma once

#include <functional>
#include <optional>

#include "planners/hybrid_astar/tree.hpp"
#include "planners/hybrid_astar/workspace.hpp"

namespace vernier::hybrid_astar {

struct Route {
  /// The segments lead from the start to `goal`.
  std::vector<Segment> segments;
  Pose goal;
};

/// Returns more goals, or none. The search asks when the first ones prove hard to reach.
using MoreGoals = std::function<std::vector<Pose>()>;

/// `weight` multiplies the estimate. Returns nullopt, and explains why, if there is no route.
/// Throws a `timeout` if it gives up.
std::optional<Route> find_route(Floor& floor, Workspace& workspace, double weight,
                                const Pose& start, std::vector<Pose> goals,
                                const MoreGoals& more_goals);

}  // namespace vernier::hybrid_astar
