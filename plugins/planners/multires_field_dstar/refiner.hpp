// Which cells a mesh has: as few as the map's costs allow.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "mesh.hpp"

namespace vernier::field {

struct Resolution {
  /// The side of the coarsest cell, in map cells.
  int coarse_factor = 16;
  /// Free map cells merge, at their mean cost, when the costliest is within this share of the
  /// cheapest. A blocked cell merges only with blocked ones.
  double tolerance = 0;
  /// As in the paper, a block is whole or all map cells. Otherwise it is halved only where needed,
  /// and down to map cells at the start and the goal, where a coarse cell's error would weigh most.
  bool two_levels = false;
};

/// The side of the squares of a drive's coarse prior, or 1 for a grid that has none.
int coarse_prior_side(const Grid& grid);

/// Keeps a mesh in step with a grid. The cells depend only on the map and the two ends as they are
/// now, so a repaired mesh equals a fresh one. The grid is read a block at a time, never whole.
class Refiner {
 public:
  Refiner(std::shared_ptr<const Grid> grid, Resolution resolution, Context context);

  const Mesh& mesh() const { return mesh_; }
  Mesh& mesh() { return mesh_; }
  const Grid& grid() const { return *grid_; }

  /// When the context stops this throws, and the next call carries on.
  void catch_up(GridPoint start, GridPoint goal, Context context);

 private:
  void mark(Box changed);
  void fit_block(TileId block, Box changed);
  void fit(TileId id, Box changed);
  /// The rest of a cell's row in the window.
  const float* costs_from(Cell cell) const {
    return &costs_[(cell.y - window_.y0) * (window_.x1 - window_.x0) + cell.x - window_.x0];
  }
  std::optional<float> merged_cost(Box box) const;
  bool should_dice(Box box) const;
  void halve(TileId leaf);

  std::shared_ptr<const Grid> grid_;
  Resolution resolution_;
  GridState first_state_;
  int prior_side_;
  Mesh mesh_;
  std::uint64_t revision_;
  /// The map cells of the start and the goal.
  std::array<Cell, 2> ends_{{{-1, -1}, {-1, -1}}};
  /// What has changed in each block, and the blocks for which that is not empty.
  std::vector<Box> changed_;
  std::vector<TileId> pending_;
  /// The map's costs in the block being fitted.
  Box window_{};
  std::vector<float> costs_;
};

}  // namespace vernier::field
