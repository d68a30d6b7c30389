// The eight moves from a cell, and sets of them as bits.
#pragma once

#include <array>
#include <vernier/grid.hpp>

#include "lib/search/octile.hpp"

namespace vernier::search {

/// The moves are in turning order. The even ones are straight, and the odd ones are diagonal.
inline constexpr std::array<Cell, 8> moves{
    {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

/// Returns the bit of a move after turning it by some eighths.
constexpr unsigned move_bit(unsigned move, int turn = 0) { return 1U << (move + turn) % 8; }

inline Cell moved(Cell cell, Cell step) { return {cell.x + step.x, cell.y + step.y}; }

/// Returns the cost of a move between two neighbouring free cells.
inline double move_cost(const GridView& view, const Octile& octile, Cell from, Cell to) {
  const double length = from.y == to.y   ? octile.across
                        : from.x == to.x ? octile.down
                                         : octile.diagonal;
  return length * (double{view.costs[view.frame.index(from)]} + view.costs[view.frame.index(to)]) /
         2;
}

/// Returns the moves that end on a free cell.
inline unsigned free_neighbours(const GridView& view, Cell cell) {
  const Frame& frame = view.frame;
  unsigned free = 0;
  if (cell.x > 0 && cell.y > 0 && cell.x < frame.width - 1 && cell.y < frame.height - 1) {
    const float* here = view.costs + frame.index(cell);
#pragma GCC unroll 8
    for (unsigned move = 0; move < 8; ++move) {
      const float cost = here[std::ptrdiff_t{moves[move].y} * frame.width + moves[move].x];
      free |= static_cast<unsigned>(cost < blocked) << move;
    }
    return free;
  }
  for (unsigned move = 0; move < 8; ++move) {
    if (view.is_free(moved(cell, moves[move]))) free |= move_bit(move);
  }
  return free;
}

/// Returns those of the free moves that cut no corner.
constexpr unsigned legal_moves(unsigned free) {
  constexpr unsigned straight = 0x55;
  return free & (straight | (free << 1U & (free >> 1U | free << 7U)));
}

}  // namespace vernier::search
