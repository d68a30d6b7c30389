// The division of a grid into blocks of k x k cells.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>
#include <vernier/grid.hpp>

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

  /// A box of cells with a border of `reach` cells, as far as the grid goes.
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
    merge_neighbours(boxes);
  }

 private:
  /// Rebuilding a box also reads the ring of blocks around it. So two boxes become one where that
  /// is no more work.
  static void merge_neighbours(std::vector<Box>& boxes) {
    const auto work = [](Box box) {
      return std::int64_t{box.x1 - box.x0 + 2} * (box.y1 - box.y0 + 2);
    };
    std::ranges::sort(boxes, {}, [](Box box) { return std::pair(box.y0, box.x0); });
    constexpr std::ptrdiff_t most_compared = 8;
    auto past_kept = boxes.begin();
    for (const Box box : boxes) {
      const auto first = past_kept - std::min(most_compared, past_kept - boxes.begin());
      const auto near = std::find_if(first, past_kept, [&](Box kept) {
        return work(enclosing(kept, box)) <= work(kept) + work(box);
      });
      if (near == past_kept) {
        *past_kept++ = box;
      } else {
        *near = enclosing(*near, box);
      }
    }
    boxes.erase(past_kept, boxes.end());
  }

  int size_;
  Frame fine_;
  Frame coarse_;
};

}  // namespace vernier::cfa_star
