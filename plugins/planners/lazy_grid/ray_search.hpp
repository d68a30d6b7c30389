// This default search keeps from Bohlin's paper the implicit grid of planes, the 3^d - 1
// neighbours, lazy evaluation and resolution completeness. It departs in how the grid is searched,
// because a check now costs a microsecond and sixteen cost little more:
//  - A tree grows from each end. The one that has spread less grows first, so an enclosed end is
//    left from inside.
//  - A node makes one move a turn, not all 3^d - 1. The Frontier says whose turn it is.
//  - A move is a ray of grid nodes, checked as one batch and followed for as long as it is free.
//  - For an arm, many rays carry a hand in a straight line, which is how it gets out of a shelf.
//  - Each node picks its own resolution: the stride of its rays shrinks while they get nowhere.
//    Once it has cast as many rays as it has neighbours, it steps to each neighbour in turn. So a
//    tree that runs out of moves holds every node that its root can reach.
//  - A new node in new ground looks for a straight line to the other tree, and so do some others.
//  - Rays go by the checker's screen, if it has one, unless it refuses their node or they keep
//    getting nowhere. Steps to neighbours never do, so no node that is free is missed.
//  - Edges are only sampled until they are on a route. One that fails its proof is cut, with its
//    subtree; if that keeps happening, edges are proved as they are made.
//  - The route skips the nodes that it can. It is not the shortest on the grid.
//  - The tree from the goal has a root for each goal of a set, and more are drawn as it searches.
//  - Under a path constraint, each step of a ray is projected onto it, and so are the motions
//    between nodes. A node then stands for the grid node nearest to it.
#pragma once

#include "planners/lazy_grid/problem.hpp"

namespace vernier::lazy_grid {

/// The search uses about `planes` planes across each joint's range.
std::optional<Path> ray_search(Problem& problem, std::size_t planes);

}  // namespace vernier::lazy_grid
