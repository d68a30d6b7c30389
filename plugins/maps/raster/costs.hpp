// From a raster's samples to the costs of a grid. All work in place: a raster can be very large.
#pragma once

#include <vernier/cost_grid.hpp>

#include "georeference.hpp"

namespace vernier::raster {

struct SlopeCosts {
  /// In degrees. Anything steeper is blocked.
  double max_slope = 30;
  /// The cost at that slope. Level ground costs 1, and cost rises in step with the gradient.
  double steep_cost = 5;
  /// In the unit of the map's lengths. Two neighbours whose heights differ by more are both
  /// blocked.
  std::optional<double> max_step{};
  /// The unit of a height, in the unit of the map's lengths.
  double height_factor = 1;
};

/// The values in a box of the file's columns and rows. A cost below `min_cost` is raised to it,
/// unless it is negative. Refuses one that is then not above zero, by its cell.
CostGrid costs_from_values(RasterFile& file, Box box, double min_cost, const Source& source);

/// The same from elevations. The gradient is by central differences, and one-sided beside a cell
/// with no data or at the file's edge.
CostGrid costs_from_slopes(RasterFile& file, Box box, const SlopeCosts& slopes,
                           const Source& source);

}  // namespace vernier::raster
