#include "lib/tracking/smoothing.hpp"

#include <algorithm>

namespace vernier::tracking {
namespace {

/// Moves a node towards the line between its neighbours, and its offset towards 0. Returns whether
/// it has moved enough to matter.
bool relax_node(const Follower& follower, Route& route, std::size_t k) {
  // These are in radians or metres. The margin keeps the band off what it is pulled against.
  constexpr double longest_move = 0.15;
  constexpr double least_move = 2e-3;
  constexpr double margin = 0.05;
  const std::size_t dimension = follower.arm().space().dimension();
  const auto extent = [&](std::size_t i) {
    return follower.course().extent(static_cast<double>(route.stations[i]));
  };
  State& node = route.nodes[k];
  State guess = k + 1 == route.nodes.size()
                    ? route.nodes[k - 1]
                    : interpolate(route.nodes[k - 1], route.nodes[k + 1],
                                  (extent(k) - extent(k - 1)) / (extent(k + 1) - extent(k - 1)));
  for (std::size_t j = dimension; j < guess.size(); ++j) guess[j] *= 0.5;
  const std::optional<State> ideal = node_near(follower, route.stations[k], guess);
  const double distance = ideal ? largest_move(*ideal, node, node.size()).size : 0;
  if (!ideal || distance < least_move) return false;

  const auto usable_at = [&](double move) -> std::optional<State> {
    auto moved = node_near(follower, route.stations[k], interpolate(node, *ideal, move / distance));
    const bool fits = moved && largest_move(*moved, node, dimension).size < 2 * move &&
                      follower.is_usable(StateView(*moved).first(dimension), route.stations[k]);
    return fits ? moved : std::nullopt;
  };
  const double move = std::min(distance, longest_move);
  for (const double each : {move, move / 3}) {
    std::optional<State> moved = usable_at(each + margin) ? usable_at(each) : std::nullopt;
    if (!moved) continue;
    node = std::move(*moved);
    return true;
  }
  return false;
}

void relax(const Follower& follower, Route& route, const std::vector<bool>& is_pinned) {
  constexpr int most_sweeps = 40;
  const std::size_t count = route.nodes.size();
  std::vector<bool> is_restless(count + 1, true);
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    follower.context().throw_if_stopped();
    for (std::size_t k = 1; k < count; ++k) {
      if (!is_restless[k] || is_pinned[k]) continue;
      is_restless[k] = relax_node(follower, route, k);
      if (is_restless[k]) is_restless[k - 1] = is_restless[k + 1] = true;
    }
  }
}

}  // namespace

// The ends of an edge that fails are pinned where the search put them, and the rest relax again.
Trail follow_smoothly(const Follower& follower, const Route& route, bool keeps_end) {
  constexpr int most_rounds = 5;
  const std::size_t count = route.nodes.size();
  std::vector<bool> is_pinned(count);
  is_pinned.front() = true;
  is_pinned.back() = keeps_end || count == 1;
  for (int round = 0;; ++round) {
    if (round == most_rounds) is_pinned.assign(count, true);
    Route relaxed = route;
    relax(follower, relaxed, is_pinned);

    Trail whole(StateView(route.nodes[0]).first(follower.arm().space().dimension()),
                route.stations[0]);
    const std::vector<bool> was_pinned = is_pinned;
    for (std::size_t k = 0; k + 1 < count; ++k) {
      std::optional<Trail> edge = follow_edge(follower, relaxed, k, /*is_curved=*/true);
      if (!edge) edge = follow_edge(follower, relaxed, k, /*is_curved=*/false);
      if (!edge && was_pinned[k] && was_pinned[k + 1]) break;
      if (!edge) is_pinned[k] = is_pinned[k + 1] = true;
      for (std::size_t i = 1; edge && i < edge->places.size(); ++i)
        whole.add(edge->path[i], edge->places[i]);
    }
    if (is_pinned == was_pinned) return whole;
  }
}

}  // namespace vernier::tracking
