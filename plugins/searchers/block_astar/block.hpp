// `relax` finds the least costs within one block of cells, with vector instructions.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vernier/grid.hpp>

namespace vernier::block_astar {

inline constexpr int block_side = 8;
/// Neighbouring blocks share a row or a column, so that every move lies within one block.
inline constexpr int block_pitch = block_side - 1;

/// Costs are whole numbers, so routes that tie do so exactly, whatever the order of their sums.
/// A route that costs this much counts as none. Twice this still fits in 32 bits.
inline constexpr std::int32_t unreached = (1 << 30) - 128;

/// Pricing gives whole-number costs for the moves on one grid.
struct Pricing {
  Pricing(const Frame& frame, float min_cost);

  /// Returns the price of a move between two free cells, at one of the rates below.
  static std::int32_t price(float from, float to, float rate) {
    return static_cast<std::int32_t>(std::min((from + to) * rate, float{unreached}));
  }

  struct ByDirection {
    float across;
    float down;
    float diagonal;
  };
  /// A move's price is the sum of its two cells' costs, times the rate for its direction.
  ByDirection rates{};
  /// Holds the price of a move between two of the cheapest cells.
  ByDirection least{};
};

/// BlockCells says where a block's cells lie in memory, row by row.
struct BlockCells {
  /// Points into the grid's costs. One more column and one more row must be readable.
  const float* costs;
  std::ptrdiff_t cost_stride;
  /// Holds `unreached` minus the cost from the start, so that zeroed memory means unreached.
  std::int32_t* inverted_cost;
  std::ptrdiff_t inverted_cost_stride;
};

/// Holds, for each of search::moves, the least key of the improved cells shared with the block in
/// that direction, or `blocked`. A key is the cost so far plus the octile estimate.
using NeighbourKeys = std::array<float, 8>;

/// Lowers each cell's cost to the least by way of the block's other cells. `goal` is relative to
/// the block's first cell.
NeighbourKeys relax(const BlockCells& cells, const Pricing& pricing, Cell goal);

}  // namespace vernier::block_astar
