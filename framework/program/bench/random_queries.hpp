// Draws queries for benchmarks and trials.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Returns seeded pairs of free states. On a map of cells, they lie at the centres of the cells in
/// the largest connected region. Throws `invalid_query` when nothing is free.
std::vector<Query> random_queries(const World& world, std::size_t count, std::uint64_t seed);

}  // namespace vernier::host
