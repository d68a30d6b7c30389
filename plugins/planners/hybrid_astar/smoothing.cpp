#include "planners/hybrid_astar/smoothing.hpp"

#include "planners/hybrid_astar/polish.hpp"

namespace vernier::hybrid_astar {
namespace {

/// A Knot is where a segment of a route begins, or where the last segment ends.
struct Knot {
  Pose pose;
  /// This is the route's cost from the start to the knot.
  double cost;
  /// These are the last and next driving directions: 1 forwards, -1 backwards, 0 none.
  int arriving;
  int leaving;
};

std::vector<Knot> knots_of(const Pose& start, std::span<const Segment> route, const Floor& floor) {
  std::vector<Knot> knots{{start, 0, floor.gear, 0}};
  for (const Segment& segment : route) {
    const Knot& last = knots.back();
    // A sample may fall just inside a blocked cell that the chords miss.
    const double cost = floor.cost(last.pose, {&segment, 1}, last.arriving, 0);
    knots.push_back({segment.end(last.pose), last.cost + (cost < infinity ? cost : 0),
                     segment.direction() != 0 ? segment.direction() : last.arriving, 0});
  }
  for (std::size_t i = route.size(); i-- > 0;)
    knots[i].leaving = route[i].direction() != 0 ? route[i].direction() : knots[i + 1].leaving;
  return knots;
}

/// Joins a segment to the last if the two make one straight line, or one turn on the spot.
void append(std::vector<Segment>& route, const Segment& next) {
  Segment* const last =
      route.empty() || next.slides || route.back().slides ? nullptr : &route.back();
  if (last != nullptr && last->length == 0 && next.length == 0) {
    last->turn += next.turn;
  } else if (last != nullptr && last->turn == 0 && next.turn == 0 &&
             last->length * next.length > 0) {
    last->length += next.length;
  } else {
    route.push_back(next);
  }
}

/// From each knot, tries a curve to the knot `longest` places ahead, and then to nearer knots.
std::vector<Segment> smooth_once(const Pose& start, std::span<const Segment> route, Floor& floor,
                                 std::size_t longest) {
  const std::vector<Knot> knots = knots_of(start, route, floor);
  const steering::ShortestCurves& steering = floor.steering;
  std::vector<Segment> result;
  int arriving = floor.gear;
  const auto add = [&](const Segment& segment) {
    append(result, segment);
    if (segment.direction() != 0) arriving = segment.direction();
  };
  const auto joins = [&](const Knot& from, const Knot& to) {
    const Curve curve = steering.connect(from.pose, to.pose, arriving, to.leaving);
    const double cusp_after = floor.cost(to.pose, {}, to.arriving, to.leaving);
    const double most = 0.999 * (to.cost - from.cost + cusp_after);
    if (!(floor.cost(from.pose, curve, arriving, to.leaving, most) <= most) ||
        !floor.is_free(from.pose, curve))
      return false;
    std::ranges::for_each(curve, add);
    return true;
  };
  for (std::size_t at = 0; at < route.size();) {
    std::size_t span = floor.context.stopped() ? 1 : std::min(longest, route.size() - at);
    while (span > 1 && !joins(knots[at], knots[at + span])) span = span == 3 ? 2 : span / 2;
    if (span == 1) add(route[at]);
    at += span;
  }
  return result;
}

}  // namespace

std::vector<Segment> smoothed(const Pose& start, std::vector<Segment> route, Floor& floor) {
  // The second pass rounds off the knots that the first has left.
  for (const std::size_t longest : {16, 7}) route = smooth_once(start, route, floor, longest);
  route = centred(start, route, floor);
  if (floor.chassis.holonomic) return steadied(start, route, floor);
  if (floor.chassis.turning_radius > 0) return route;
  std::vector<Segment> joined;
  for (const Segment& segment : route) append(joined, segment);
  return rounded(start, std::move(joined), floor);
}

}  // namespace vernier::hybrid_astar
