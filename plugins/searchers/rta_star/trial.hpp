// A trial runs RTA* all the way to the goal, so that it can serve as a graph searcher.
#pragma once

#include <optional>
#include <vector>

#include "rta_star.hpp"

namespace vernier::rta_star {

/// Moves until the goal is reached, and returns the route with its loops cut out. Returns nullopt
/// if the goal cannot be reached.
std::optional<std::vector<Node>> run_trial(RtaStar& agent, Graph& graph, Node start, Node goal,
                                           Context context);

}  // namespace vernier::rta_star
