// A CoarseLevel sums up a map in square blocks of cells, and keeps what is connected to what.
//
// A block has a part for each connected region of its free cells. Two parts are neighbours if they
// have free cells side by side. So a thin wall stays closed and a narrow gap stays open, and a
// chain of parts joins two cells exactly when a path does.
#pragma once

#include <array>
#include <cstdint>
#include <vector>
#include <vernier/grid.hpp>

#include "mesh.hpp"

namespace vernier::field {

using PartId = std::uint32_t;
inline constexpr PartId no_part = 0;

struct Part {
  /// This is the block's column and row.
  Cell block{};
  /// It estimates the cost of a good way through the part, per unit of length.
  float cost = blocked;
  /// This is another part of the same block.
  PartId next = no_part;
  /// For each Direction, it has a bit for each of the part's cells on that side of the block.
  std::array<std::uint16_t, 4> sides{};
  std::uint16_t cell_count = 0;
  /// This is the sum of the costs of its cells.
  float total = 0;
};

inline constexpr std::array<Cell, 4> steps_towards{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

class CoarseLevel {
 public:
  static constexpr int greatest_side = 16;

  /// The map must outlive the level. The side is at most `greatest_side`.
  CoarseLevel(const GridView& map, int side);

  int side() const { return side_; }
  const Frame& frame() const { return map_.frame; }
  /// Every part's number is below this count.
  std::size_t part_count() const { return parts_.size(); }
  const Part& part(PartId id) const { return parts_[id]; }
  Box cells_of(Cell block) const {
    return map_.frame.clip(
        {block.x * side_, block.y * side_, (block.x + 1) * side_, (block.y + 1) * side_});
  }

  /// Sums up the blocks of a changed box again. Returns roughly how much cheaper that may have made
  /// a path, which is infinite if a cell has been freed.
  double refresh(Box cells);

  /// Returns `no_part` if a free cell is enclosed within its block.
  PartId part_at(Cell cell) const;

  template <class Visit>
  void for_each_neighbour(const Part& from, Direction direction, Visit visit) const {
    const std::uint16_t open = from.sides[direction];
    const Cell step = steps_towards[direction];
    for (PartId id = first_parts_[index_of({from.block.x + step.x, from.block.y + step.y})];
         id != no_part; id = parts_[id].next) {
      if ((parts_[id].sides[opposite(direction)] & open) != 0) visit(id);
    }
  }

 private:
  /// The table of blocks has a border all round, so that every block has four neighbours.
  std::size_t index_of(Cell block) const {
    return static_cast<std::size_t>(block.y + 1) * stride_ + static_cast<std::size_t>(block.x + 1);
  }
  template <class Visit>
  void for_each_block(Box cells, Visit visit) const;
  /// Calls `visit(region, part)` for each part of a block, always in the same order.
  template <class Visit>
  void find_parts(Cell block, Visit visit) const;
  void sum_up(Cell block);

  GridView map_;
  int side_;
  std::size_t stride_;
  std::vector<PartId> first_parts_;
  std::vector<Part> parts_{1};
};

}  // namespace vernier::field
