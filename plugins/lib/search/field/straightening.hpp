// Taking the small bends out of an extracted route. This is no part of the paper.
#pragma once

#include <functional>
#include <vernier/context.hpp>

#include "lib/search/field/patch.hpp"

namespace vernier::field {

/// Returns the exact cost of a straight segment, which is infinite if the segment is blocked.
using ChordCost = std::function<double(GridPoint, GridPoint)>;

/// Replaces stretches of the route by chords that cost no more. A stretch whose chord costs more is
/// divided at the vertex farthest from that chord, which is where an obstacle bends it. When the
/// context stops, the rest is left as it is.
Route straighten(const Route& route, const ChordCost& chord_cost, Context context);

}  // namespace vernier::field
