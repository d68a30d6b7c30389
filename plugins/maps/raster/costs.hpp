// These functions turn a raster's samples into costs.
#pragma once

#include <vernier/cost_grid.hpp>

#include "georeference.hpp"
#include "surface.hpp"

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
  /// This is false where limits by direction take the place of `max_slope`.
  bool blocks_steep_cells = true;
};

struct Ground {
  CostGrid grid;
  /// It is empty for a raster of costs.
  Surface surface{};
};

struct ValueCosts {
  /// Any cost from 0 is raised to this.
  double min_cost = 0;
  /// Where two cells that cost at least this touch only at a corner, a third is raised to join
  /// them.
  std::optional<double> barrier_cost{};
};

/// Reads a box of the file's columns and rows as costs. Throws InputError, naming the cell, for a
/// cost that is not above zero.
Ground costs_from_values(RasterFile& file, Box box, const ValueCosts& rules, const Source& source);

/// Makes costs from elevations. The gradient is by central differences, and one-sided beside a cell
/// with no data or at the file's edge.
Ground costs_from_slopes(RasterFile& file, Box box, const SlopeCosts& slopes, const Source& source);

}  // namespace vernier::raster
