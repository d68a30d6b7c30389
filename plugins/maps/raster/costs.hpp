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
};

/// Refuses a value that is not above zero, by its cell.
CostGrid costs_from_values(Raster raster, const Georeference& place, const Source& source);

/// The same from elevations. The gradient is by central differences, and one-sided beside a cell
/// with no data or at the map's edge.
CostGrid costs_from_slopes(Raster raster, const Georeference& place, SlopeCosts slopes);

}  // namespace vernier::raster
