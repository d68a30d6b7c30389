// Lowers the costs of one square of nodes, a whole row at a time, by the formula of Field D*.
//
// A sweep takes each row's costs from the row before it, which covers the headings within a
// diagonal of its own. Sweeps in all four directions are repeated until they gain little.
#pragma once

#include <array>

namespace vernier::field {

struct SweptTile {
  /// A tile has this many nodes a side, and so one cell fewer.
  static constexpr int side = 16;
  /// This stands for the cost of a blocked cell or an unreached node. Its square is still finite.
  static constexpr float far = 1e18F;

  /// The rows of cells are padded to a multiple of four. They begin one cell outside the tile.
  static constexpr int cell_stride = side + 4;
  using Cells = std::array<float, std::size_t{cell_stride} * cell_stride>;
  using Nodes = std::array<float, std::size_t{side} * side>;
};

/// The cells are `width` by `height`. It stops after a round that lowers no node by `tolerance`.
using SweepTile = void (*)(const SweptTile::Cells& cells, float width, float height,
                           float tolerance, SweptTile::Nodes& nodes);
/// Returns the version for this processor. All versions give the same numbers.
SweepTile choose_tile_sweep();

}  // namespace vernier::field
