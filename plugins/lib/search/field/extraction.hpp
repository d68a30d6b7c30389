// Following interpolated costs from the start to the goal.
//
// Each move crosses one cell to the best point of its rim. Interpolation alone can lead in circles,
// or onto a ridge between two routes, so there are two safeguards:
// - a point inside an edge is judged by the best move from it, not by its interpolated cost;
// - the cost still to go must fall with every move, so the walk ends.
#pragma once

#include <functional>
#include <optional>
#include <vernier/context.hpp>

#include "lib/search/field/interpolation.hpp"
#include "lib/search/field/patch.hpp"

namespace vernier::field {

/// Returns the free cells at a point, with every node's `g`. The result is valid until the next
/// call.
using PatchesAt = std::function<std::span<const Patch>(GridPoint)>;

/// The cheapest way out of an expensive cell is often straight to an edge with a cheap cell beyond,
/// and then along that edge. Interpolation may rank it below edges that only have cheap ends.
enum class FirstMove { straight, may_bend };

/// Returns the route to the goal, or nothing when no move from the start leads to the goal. The
/// route may stop short of the goal once it is `horizon` long.
std::optional<Route> extract(const PatchesAt& patches_at, const Metric& metric, GridPoint start,
                             GridPoint goal, double horizon, FirstMove first_move, Context context);

}  // namespace vernier::field
