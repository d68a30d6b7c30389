// GridWindow reads single cells of a grid that may be sparse.
#pragma once

#include <array>
#include <vernier/grid.hpp>

namespace vernier {

/// A GridWindow stands in for a GridView, but reads only the tiles around the cells that are asked
/// for. It does not show later changes, so make a new window for each short job. Use it on one
/// thread.
class GridWindow {
 public:
  explicit GridWindow(const Grid& grid) : frame(grid.frame()), grid_(grid) {}

  float cost(Cell cell) const {
    if (!frame.contains(cell)) return blocked;
    const Cell corner{cell.x / side * side, cell.y / side * side};
    // The four tiles that meet at a point never evict one another.
    Tile& tile = tiles_[cell.y / side % 2 * 2 + cell.x / side % 2];
    const int width = std::min(side, frame.width - corner.x);
    if (tile.corner != corner) {
      const int height = std::min(side, frame.height - corner.y);
      grid_.read({corner.x, corner.y, corner.x + width, corner.y + height}, tile.costs.data());
      tile.corner = corner;
    }
    return tile.costs[(cell.y - corner.y) * width + cell.x - corner.x];
  }
  bool is_free(Cell cell) const { return cost(cell) < blocked; }

  const Frame& frame;

 private:
  static constexpr int side = 8;
  struct Tile {
    Cell corner{-1, -1};
    std::array<float, std::size_t{side} * side> costs{};
  };

  const Grid& grid_;
  mutable std::array<Tile, 4> tiles_;
};

/// Returns `use(cells)`, where `cells` is a GridWindow for a sparse grid and a GridView otherwise.
template <class Use>
auto with_cells(const Grid& grid, Use use) {
  return grid.state().sparse ? use(GridWindow(grid)) : use(grid.view());
}

}  // namespace vernier
