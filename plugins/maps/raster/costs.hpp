// These functions turn a raster's samples into costs, in place, since a raster can be very large.
#pragma once

#include <vernier/cost_grid.hpp>

#include "georeference.hpp"

namespace vernier::raster {

struct SlopeCosts {
  /// A cell that is steeper than this many degrees is blocked.
  double max_slope = 30;
  /// This is the cost at `max_slope`. Level ground costs 1, and cost is linear in the gradient.
  double steep_cost = 5;
  /// Two neighbours are blocked if their heights differ by more than this, in the map's unit.
  std::optional<double> max_step{};
  /// This factor converts a height to the map's unit of length.
  double height_factor = 1;
};

/// Reads a box of the file's columns and rows as costs, and raises any from 0 to `min_cost`. Throws
/// InputError, naming the cell, for a cost that is still not above zero.
CostGrid costs_from_values(RasterFile& file, Box box, double min_cost, const Source& source);

/// Makes costs from elevations. The gradient is by central differences, and one-sided beside a cell
/// with no data or at the file's edge.
CostGrid costs_from_slopes(RasterFile& file, Box box, const SlopeCosts& slopes,
                           const Source& source);

}  // namespace vernier::raster
