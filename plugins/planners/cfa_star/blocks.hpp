// Blocks divides a grid into blocks of k x k cells.
#pragma once

#include <algorithm>
#include <vector>
#include <vernier/grid.hpp>

#include "lib/geometry/merge_boxes.hpp"

namespace vernier::cfa_star {

/// A block is a cell of a coarser frame. Those on the last row and column may be cut short.
class Blocks {
 public:
  Blocks(const Frame& fine, int size) : size_(size), fine_(fine), coarse_(fine) {
    coarse_.width = (fine.width - 1) / size + 1;
    coarse_.height = (fine.height - 1) / size + 1;
    coarse_.step_x *= size;
    coarse_.step_y *= size;
  }

  int size() const { return size_; }
  const Frame& fine() const { return fine_; }
  const Frame& coarse() const { return coarse_; }

  Cell block_of(Cell cell) const { return {cell.x / size_, cell.y / size_}; }
  Box cells_of(Cell block) const {
    const Cell first{block.x * size_, block.y * size_};
    return {first.x, first.y, first.x + std::min(size_, fine_.width - first.x),
            first.y + std::min(size_, fine_.height - first.y)};
  }

  /// Returns the box with a border of `reach` cells, clipped to the grid.
  Box grown(Box cells, int reach) const {
    return fine_.clip({cells.x0 - reach, cells.y0 - reach, cells.x1 + reach, cells.y1 + reach});
  }

  /// Adds boxes that cover the blocks within `reach` cells of a change since a revision.
  void gather_changes(const Grid& grid, std::uint64_t& revision, int reach,
                      std::vector<Box>& boxes) const {
    grid.catch_up(revision, [&](Box changed) {
      if (is_empty(changed)) return;
      const Box cells = grown(changed, reach);
      const Cell first = block_of({cells.x0, cells.y0});
      const Cell last = block_of({cells.x1 - 1, cells.y1 - 1});
      boxes.push_back({first.x, first.y, last.x + 1, last.y + 1});
    });
    // Rebuilding a box of blocks also reads the ring around it.
    geometry::merge_boxes(boxes, {1, 1});
  }

 private:
  int size_;
  Frame fine_;
  Frame coarse_;
};

}  // namespace vernier::cfa_star
