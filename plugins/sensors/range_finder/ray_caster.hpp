// A RayCaster casts rays through a grid of blocked and free cells.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::range_finder {

/// A ray stops at the face of a blocked cell or at the map's edge. It goes from cell to cell across
/// one side at a time, so it cannot slip between two blocked cells that touch at a corner.
class RayCaster {
 public:
  explicit RayCaster(std::shared_ptr<const Grid> grid);

  const Frame& frame() const { return view_.frame; }
  /// Takes in the changes to the map since the last call.
  void catch_up();
  /// Returns the least t at which `from + t * direction` is stopped, or infinity if past `limit`.
  double cast(GridPoint from, GridPoint direction, double limit);

 private:
  /// Rays leap over square blocks of free cells. A block is looked into when first crossed.
  enum class Block : std::uint8_t { unread, free, mixed };
  static constexpr int block_size = 8;

  Block& block(int column, int row);
  bool is_free_block(Cell inside);

  std::shared_ptr<const Grid> grid_;
  GridView view_;
  std::uint64_t revision_;
  std::size_t block_columns_;
  std::vector<Block> blocks_;
};

}  // namespace vernier::range_finder
