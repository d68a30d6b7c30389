// These functions find where costs differ too sharply for one cell to represent its neighbours.
#pragma once

#include <optional>
#include <vernier/grid.hpp>

namespace vernier::cfa_star {

/// Returns the least cost in a box of high contrast, and otherwise nullopt. Contrast is high if a
/// free cell costs over 4 times as much as its neighbour, or over 12 times any cell in the box.
std::optional<float> least_cost_if_high_contrast(const GridView& view, Box box);

/// `is_smooth` reads this many cells beyond its box.
inline constexpr int smoothness_reach = 4;

/// Tells whether a box is free of detail that a coarse link could miss, as an inflated costmap is.
/// The cost falls away from every obstacle, and no free cell costs over 1.25 times the one beside
/// it. Where the cost goes on rising, as at the edge of an inflated zone, 3 times is allowed. No
/// cell lies in a narrow pass, with obstacles within `smoothness_reach` on opposite sides.
bool is_smooth(const GridView& view, Box box);

}  // namespace vernier::cfa_star
