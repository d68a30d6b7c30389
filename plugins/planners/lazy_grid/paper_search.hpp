// R. Bohlin, "Path Planning in Practice; Lazy Evaluation on a Multi-resolution Grid", IROS 2001.
//
// Departures from the paper:
//  - The start and the goal have planes of their own, and need not lie on the even ones.
//  - A path whose nodes are all free must also be proved free between them. An edge that fails is
//    deleted, and the search goes on.
//  - A colliding node inside an edge deletes that edge; other edges that cover it go when they are
//    next on a candidate path, at no further check.
//  - After a deletion, the nodes of the subtree find their new parents only when A* reaches them.
#pragma once

#include "planners/lazy_grid/problem.hpp"

namespace vernier::lazy_grid {

/// Returns the shortest free path on the first subgrid that has a path. The full grid has `planes`
/// planes across each joint.
std::optional<Path> paper_search(Problem& problem, std::size_t planes);

}  // namespace vernier::lazy_grid
