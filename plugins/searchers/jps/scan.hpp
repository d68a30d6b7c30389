// A scan finds the jumps that leave one cell.
#pragma once

#include <vector>

#include "searchers/jps/bit_grid.hpp"

namespace vernier::jps {

/// An Arrival is the straight move that reached a cell. The start has none, and scans every way.
enum class Arrival : std::uint8_t { east, south, west, north, none };

/// A Sighting is a jump point that a diagonal run and then a straight run reach from the origin.
struct Sighting {
  Cell cell;
  Arrival arrival;
};

/// Replaces `found` with the jump points that follow a cell. Returns a box that holds every free
/// cell that the jumps passed over.
Box scan(const BitGrid& bits, Cell origin, Arrival arrival, std::vector<Sighting>& found);

/// Returns the cell at which the diagonal-first path between two cells turns straight.
Cell bend_between(Cell from, Cell to);
/// Tells whether the diagonal-first path between two cells is free.
bool can_go_diagonal_first(const BitGrid& bits, Cell from, Cell to);

}  // namespace vernier::jps
