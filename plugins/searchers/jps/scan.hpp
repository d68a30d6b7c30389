// The jumps that leave one cell.
#pragma once

#include <vector>

#include "searchers/jps/bit_grid.hpp"

namespace vernier::jps {

/// The straight move that reached a cell. A search's start has none, and so goes every way.
enum class Arrival : std::uint8_t { east, south, west, north, none };

/// A jump point that lies some way diagonally, and then some way straight, from the scan's origin.
struct Sighting {
  Cell cell;
  Arrival arrival;
};

/// Replaces `found` with the jump points that follow a cell. Returns a box that holds every free
/// cell that the jumps passed over.
Box scan(const BitGrid& bits, Cell origin, Arrival arrival, std::vector<Sighting>& found);

/// Where the diagonal-first way between two cells turns straight.
Cell bend_between(Cell from, Cell to);
/// Whether that way is free.
bool can_go_diagonal_first(const BitGrid& bits, Cell from, Cell to);

}  // namespace vernier::jps
