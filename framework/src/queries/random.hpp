// Seeded random queries.
#pragma once

#include <vector>

#include "run/world.hpp"

namespace vernier::host {

/// A number in [0, 1). The standard distributions would differ between libraries.
template <class Random>
double random_unit(Random& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

/// On a grid, pairs of cell centres in the largest connected region; otherwise pairs of free
/// states. Throws `invalid_query`, with the cause, when nothing is free.
std::vector<Query> random_queries(const Environment& environment, std::size_t count,
                                  std::uint64_t seed);

}  // namespace vernier::host
