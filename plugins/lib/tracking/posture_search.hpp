// Searches for postures along a course, so that an arm uses its freedom to get past what lies
// ahead.
//
// Descartes lists every solution at every point, and then searches that graph. This search has a
// layer only every few stations, and makes a node only when it needs one. It goes deep first, with
// the least motion of the joints. At a dead end it backs up, and tries the self-motions of the
// nodes before. It makes no node close to one that it has made before.
#pragma once

#include "lib/tracking/follower.hpp"
#include "lib/tracking/visited.hpp"

namespace vernier::tracking {

/// A Route holds a guess for each of some stations. Each is a solution, followed by its offset.
struct Route {
  std::vector<std::size_t> stations;
  std::vector<State> nodes;
};

/// The distances of a Level are in radians or metres.
struct Level {
  /// This is the extent from one layer to the next.
  double span;
  /// This is the length of the self-motion between two layers, and about the spacing of nodes.
  double move;
  /// No joint may move further than this between two layers.
  double most_jump;
  /// A start is given up when this many nodes in a row have got no further.
  std::size_t patience;
  bool uses_leeway = false;
};

struct SearchRequest {
  /// The route begins at this station, in any of these states. Earlier ones are preferred.
  std::size_t station;
  std::span<const State> starts;
  /// If this is not empty, the route must end in this state.
  StateView end;
  /// Unless this is set, only the nodes are tested, and not the motions between them.
  bool proves_edges = false;
};

/// Returns the route that gets furthest along the course. `visited` has an item for each layer,
/// or is empty. The search adds to it, and makes no node where it has been before.
Route search_postures(const Follower& follower, const SearchRequest& request, const Level& level,
                      std::vector<Visited>& visited);

/// Follows the course from node `first` of a route to the next node. With `is_curved`, the guesses
/// lie on a spline through the route, and otherwise on a line. Returns nullopt if that is blocked.
std::optional<Trail> follow_edge(const Follower& follower, const Route& route, std::size_t first,
                                 bool is_curved);

/// Returns the node that a guess leads to: its solution, followed by its offset.
std::optional<State> node_near(const Follower& follower, std::size_t station, State guess);

}  // namespace vernier::tracking
