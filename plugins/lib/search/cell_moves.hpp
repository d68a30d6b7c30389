// The 8-connected moves on a map that is read one cell at a time.
#pragma once

#include <array>
#include <bit>

#include "lib/search/moves.hpp"

namespace vernier::search {

/// Calls `visit(move, next cell, cost)` for each legal move from a free cell. `Cells` is as for
/// segment_cost.
template <class Cells, class Visit>
void for_each_move(const Cells& cells, const Octile& octile, Cell cell, Visit visit) {
  std::array<double, 8> costs{};
  unsigned free = 0;
  for (unsigned move = 0; move < 8; ++move) {
    costs[move] = cells.cost(moved(cell, moves[move]));
    if (costs[move] < blocked) free |= move_bit(move);
  }
  const double own = cells.cost(cell);
  for (unsigned onward = legal_moves(free); onward != 0; onward &= onward - 1) {
    const auto move = static_cast<unsigned>(std::countr_zero(onward));
    const Cell next = moved(cell, moves[move]);
    visit(move, next, octile.distance(cell, next) * (own + costs[move]) / 2);
  }
}

}  // namespace vernier::search
