// The cost check decides if a corridor's path is cheap enough to skip a search of the whole grid.
//
// No path costs less than the octile distance at the grid's least cost. A path within 10% of that
// is proven to be within 10% of the optimum.
//
// Around obstacles and on slopes that bound is far too low, so a long path may instead be within 2%
// of the coarse search's cost. That is an estimate of the optimum and not a proof: the other 8% is
// left for its error. Links at high contrast count at their least cost, so the estimate is low, and
// the check fails, wherever a cheap way between expensive cells could have been missed.
//
// Where the map is smooth, links have no detail to misjudge. A path of 16 blocks or more may then
// be up to 4% over the coarse cost, if every cell that a much cheaper path could pass is smooth.
#pragma once

#include <span>

#include "planners/cfa_star/coarse_level.hpp"

namespace vernier::cfa_star {

/// `turns` is the fine path that was found along `block_path`.
bool is_near_optimal(const Grid& grid, CoarseLevel& coarse, std::span<const Cell> turns,
                     std::span<const Step> block_path);
/// Checks a path's `cost` against an estimate that is exact around the ends.
bool is_near_optimal(const Grid& grid, double cost, const Crossing& crossing);

/// Returns the cost of a fine path, in search::Octile's lengths.
double path_cost(const Grid& grid, std::span<const Cell> turns);

}  // namespace vernier::cfa_star
