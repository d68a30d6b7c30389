// Where costs differ too sharply for one cell to represent its neighbours.
#pragma once

#include <optional>
#include <vernier/grid.hpp>

namespace vernier::cfa_star {

/// The least cost in a box of high contrast, and nothing for any other box. Contrast is high where
/// a free cell costs over 4 times as much as the one beside it, or over 12 times any in the box.
std::optional<float> least_cost_if_high_contrast(const GridView& view, Box box);

}  // namespace vernier::cfa_star
