// Finds a route by growing a tree from the start, and trying shots from it: the curves that lead
// straight to a goal's exact pose.
//
// A goal in a tight place is hard to hit, but easy to leave. So when the shots keep failing, a
// second tree grows from the goals, and the two take turns and shoot at each other. A tree that
// runs out of nodes begins again at twice the resolution.
#pragma once

#include <optional>

#include "planners/hybrid_astar/tree.hpp"

namespace vernier::hybrid_astar {

struct Route {
  /// The segments lead from the start to `goal`.
  std::vector<Segment> segments;
  Pose goal;
};

/// A Workspace holds what lasts from one query to the next.
struct Workspace {
  Workspace(const std::shared_ptr<const Grid>& map, const Chassis& chassis);

  CoarseGrid grid;
  /// Estimate 0 serves the tree from the start, and estimate 1 the tree from the goals.
  std::array<Estimate, 2> estimates{Estimate(grid), Estimate(grid)};
};

/// `weight` multiplies the estimate. Returns nullopt, and explains why, if it finds no route.
std::optional<Route> find_route(const Chassis& chassis, Floor& floor, Workspace& workspace,
                                double weight, const Pose& start, std::span<const Pose> goals);

}  // namespace vernier::hybrid_astar
