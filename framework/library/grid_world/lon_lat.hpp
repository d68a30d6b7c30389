// Ends of queries on a map that has a place on its planet.
#pragma once

#include <vernier/geography.hpp>

#include "world/endpoints.hpp"

namespace vernier::host {

/// The query with each end that is `{ lon = ..., lat = ... }` in the map's coordinates. Throws
/// `invalid_start` or `invalid_goal` for one that cannot be converted, or that seems swapped.
Query in_map_coordinates(Query query, const Geography& geography, const Frame& frame);

/// Throws the same, with advice, for a point off the map that would be on it if read another way.
void refuse_if_misread(Point point, End end, const Geography& geography, const Frame& frame);

}  // namespace vernier::host
