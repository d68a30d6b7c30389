// A whole trial of RTA*, which makes it a searcher of any graph.
#pragma once

#include <optional>
#include <vector>

#include "rta_star.hpp"

namespace vernier::rta_star {

/// Moves until the goal is reached, and returns the route with its loops cut out. Nothing when the
/// goal cannot be reached.
std::optional<std::vector<Node>> run_trial(RtaStar& agent, Graph& graph, Node start, Node goal,
                                           Context context);

}  // namespace vernier::rta_star
