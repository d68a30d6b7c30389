// Finds the trail that gets furthest along a course, from the cheapest method to the finest search.
#pragma once

#include "lib/tracking/follower.hpp"
#include "lib/tracking/visited.hpp"

namespace vernier::tracking {

/// An Effort says how hard a search tries. A gentle search seeks only a whole route on which no
/// joint races.
enum class Effort { gentle, coarse, medium, fine };

/// For each way of searching, this holds the places from which it did not get to the end.
using DeadEnds = std::map<std::size_t, std::vector<Visited>>;

inline bool has_arrived(const Trail& trail, const Course& course) {
  return trail.place() == static_cast<double>(course.last());
}

/// Follows a course from its start without looking ahead, for as far as that is free. The trail
/// ends in the state `end`, if that is not empty.
///
/// An arm with joints to spare stays as near as it can to the state `anchor`. Its posture then
/// depends only on where it is on the course, so it does not drift when a loop is repeated.
Trail follow_directly(const Follower& follower, StateView start, StateView anchor, StateView end);

/// Searches from any of some states at a station, and returns the free trail that gets furthest.
/// Searches of one course from one station may share their dead ends, which then need no new visit.
Trail follow_by_search(const Follower& follower, std::size_t station, std::span<const State> starts,
                       StateView end, Effort effort, DeadEnds* dead_ends = nullptr);

/// Tells whether a trail has no joint at a limit or racing, either of which would slow the tool.
bool is_easy(const Trail& trail, const Follower& follower);
/// Integrates the square of the joints' rates along a trail. A lower energy is smoother.
double energy_of(const Trail& trail, const Follower& follower);

}  // namespace vernier::tracking
