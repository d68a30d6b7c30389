// A Refiner gives a mesh as few cells as the map's costs allow.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "mesh.hpp"

namespace vernier::field {

struct Resolution {
  /// The coarsest cell is this many map cells wide.
  int coarse_factor = 16;
  /// Free map cells merge, at their mean cost, when the costliest is within this share of the
  /// cheapest. A blocked cell merges only with blocked ones.
  double tolerance = 0;
  /// If true, a block is whole or all map cells, as in the paper. Otherwise it is halved only where
  /// needed, and always at the two ends, where a coarse cell's error would weigh most.
  bool two_levels = false;
};

/// Returns the side of the squares of a drive's coarse prior, or 1 for a grid that has none.
int coarse_prior_side(const Grid& grid);

/// Keeps a mesh in step with a grid. The cells depend only on the map and the two ends as they are
/// now, so a repaired mesh equals a fresh one. The grid is read a block at a time, never whole.
class Refiner {
 public:
  Refiner(std::shared_ptr<const Grid> grid, Resolution resolution, Context context);

  const Mesh& mesh() const { return mesh_; }
  Mesh& mesh() { return mesh_; }
  const Grid& grid() const { return *grid_; }

  /// Throws Error if the context stops. The next call then continues the work.
  void catch_up(GridPoint start, GridPoint goal, Context context);

 private:
  void mark(Box changed);
  void fit_block(TileId block, Box changed);
  void fit(TileId id, Box changed);
  /// Returns the costs from a cell to the end of its row in the window.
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
  /// These are the map cells of the start and the goal.
  std::array<Cell, 2> ends_{{{-1, -1}, {-1, -1}}};
  /// `changed_` has the changed box of each block, and `pending_` lists the blocks that have any.
  std::vector<Box> changed_;
  std::vector<TileId> pending_;
  /// These hold the map's costs in the block being fitted.
  Box window_{};
  std::vector<float> costs_;
};

}  // namespace vernier::field
