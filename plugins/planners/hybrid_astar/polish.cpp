#include "planners/hybrid_astar/polish.hpp"

#include <numbers>

namespace vernier::hybrid_astar {

using namespace steering;

namespace {

double wrapped(double angle) { return std::remainder(angle, 2 * std::numbers::pi); }

std::vector<Pose> poses_of(const Pose& start, std::span<const Segment> route) {
  std::vector<Pose> poses{start};
  for (const Segment& segment : route) poses.push_back(segment.end(poses.back()));
  return poses;
}

double turning_of(std::span<const Segment> route) {
  double sum = 0;
  for (const Segment& segment : route) sum += std::abs(segment.turn);
  return sum;
}

bool may_replace(const Pose& from, std::span<const Segment> curve, double most, Floor& floor) {
  return floor.cost(from, curve, 0, 0, most) <= most && floor.is_free(from, curve);
}

/// Returns the place on a line across the way at which the cost stops falling.
Point valley_beside(Point position, Point across, const Floor& floor) {
  constexpr int steps = 16;
  std::pair best{floor.cells.at(position), position};
  for (const double step : {floor.square / 4, -floor.square / 4}) {
    double last = floor.cells.at(position);
    for (int i = 1; i <= steps; ++i) {
      const Point place = position + i * step * across;
      const double cost = floor.cells.at(place);
      if (cost > last) break;
      if (cost < best.first) best = {cost, place};
      last = cost;
    }
  }
  return best.second;
}

/// Returns curves that leave a line for the valley beside it, and return at its end.
std::vector<Segment> by_valley(const Pose& from, const Segment& line, Floor& floor) {
  const double lead =
      2 * std::max(floor.square, floor.chassis.turning_radius) / std::abs(line.length);
  if (lead > 0.25 || (line.turn != 0 && !line.slides)) return {};
  const Pose to = line.end(from);
  const Point way = 1 / std::abs(line.length) * (to.position - from.position);
  std::array knots{line.part(lead).end(from), line.part(1 - lead).end(from), to};
  double moved = 0;
  for (Pose& knot : std::span(knots).first(2))
    moved +=
        norm(std::exchange(knot.position, valley_beside(knot.position, {-way.y, way.x}, floor)) -
             knot.position);
  if (moved < floor.square / 2) return {};
  const Point between = knots[1].position - knots[0].position;
  for (Pose& knot : std::span(knots).first(line.slides ? 0 : 2))
    knot.yaw += std::atan2(cross(way, between), dot(way, between));
  std::vector<Segment> curves;
  Pose last = from;
  for (const Pose& knot : knots) {
    std::ranges::copy(
        floor.steering.connect(std::exchange(last, knot), knot, line.direction(), line.direction()),
        std::back_inserter(curves));
  }
  const auto changes_gear = [&](const Segment& each) {
    return each.direction() * line.direction() < 0;
  };
  const bool is_better =
      std::ranges::none_of(curves, changes_gear) &&
      may_replace(from, curves, 0.98 * floor.cost(from, {&line, 1}, 0, 0), floor);
  return is_better ? curves : std::vector<Segment>();
}

/// Returns slides through the positions of some poses. `share` says, for a share of the way, what
/// share of the whole turn has been made.
std::vector<Segment> slides_through(std::span<const Pose> poses, double (*share)(double)) {
  const double turn = wrapped(poses.back().yaw - poses.front().yaw);
  double length = 1e-300;
  for (std::size_t i = 1; i < poses.size(); ++i)
    length += norm(poses[i].position - poses[i - 1].position);
  std::vector<Segment> slides;
  double turned = 0;
  const auto add = [&](Point step, double until) {
    const double own = until * turn - turned;
    if (norm(step) + std::abs(own) < 1e-9) return;
    slides.push_back(
        {norm(step), own, true, std::atan2(step.y, step.x) - poses.front().yaw - turned});
    turned += own;
  };
  add({}, share(0));
  double covered = 0;
  for (std::size_t i = 1; i < poses.size(); ++i) {
    const Point step = poses[i].position - poses[i - 1].position;
    add(step, share((covered += norm(step)) / length));
  }
  add({}, 1);
  return slides;
}

/// Cuts up to a length off the end of a list of segments, but does not pass a stop. Returns the
/// pieces, the outermost first.
std::vector<Segment> cut_off(std::vector<Segment>& list, double length, int gear) {
  std::vector<Segment> pieces;
  while (!list.empty() && list.back().direction() == gear && length > 1e-9) {
    const double share = length / std::abs(list.back().length);
    length -= std::abs(pieces.emplace_back(list.back().part(share < 0.999 ? share : 1)).length);
    list.back() = list.back().part(1 - share);
    if (share >= 0.999) list.pop_back();
  }
  return pieces;
}

/// Tries to replace a turn on the spot, and up to a length on each side of it, by arcs. `done` is
/// the route up to the turn, and `left` is the route after it, backwards. Both are changed on
/// success.
bool round_corner(const Pose& corner, const Segment& turn, double length, int gear,
                  std::vector<Segment>& done, std::vector<Segment>& left, Floor& floor) {
  std::vector<Segment> before = done;
  std::vector<Segment> after = left;
  std::vector<Segment> old = cut_off(before, length, gear);
  Pose from = corner;
  for (const Segment& piece : old) from = piece.backwards().end(from);
  std::ranges::reverse(old);
  old.push_back(turn);
  // A robot that is moving at its start swings out, and needs longer to come back.
  std::ranges::copy(cut_off(after, (done.empty() ? 4 : 1) * length, gear), std::back_inserter(old));
  const Pose to = poses_of(from, old).back();
  const double widest =
      std::min(length / std::tan(std::min(std::abs(wrapped(turn.turn)), 2.0) / 2), 8 * length);
  const double most = 1.1 * floor.cost(from, old, 0, 0) + (done.empty() ? 4 * length : 0);
  for (const double share : {0.999, 0.5}) {
    const Chassis car{floor.chassis.footprint, share * widest, gear < 0};
    const Curve arcs = ShortestCurves(car).connect(from, to);
    if (std::ranges::any_of(arcs, [&](const Segment& arc) { return arc.direction() != gear; }) ||
        turning_of(arcs) > turning_of(old) + (done.empty() ? 2 : 0.5) ||
        !may_replace(from, arcs, most, floor))
      continue;
    std::ranges::copy(arcs, std::back_inserter(before));
    done = std::move(before);
    left = std::move(after);
    return true;
  }
  return false;
}

}  // namespace

std::vector<Segment> centred(const Pose& start, std::span<const Segment> route, Floor& floor) {
  std::vector<Segment> result;
  Pose pose = start;
  for (const Segment& segment : route) {
    const std::vector<Segment> curves =
        floor.cells.is_uniform() ? std::vector<Segment>() : by_valley(pose, segment, floor);
    if (curves.empty()) result.push_back(segment);
    result.insert(result.end(), curves.begin(), curves.end());
    pose = segment.end(pose);
  }
  return result;
}

std::vector<Segment> steadied(const Pose& start, std::span<const Segment> route, Floor& floor) {
  using Share = double (*)(double);
  // The robot turns all the way along, or else at the end, or at the beginning.
  constexpr std::array<Share, 3> ways{[](double along) { return along; },
                                      [](double) { return 0.0; }, [](double) { return 1.0; }};
  const std::vector<Pose> poses = poses_of(start, route);
  std::vector<Segment> result;
  const auto steadies = [&](std::size_t first, std::size_t count) {
    const std::span<const Segment> old = route.subspan(first, count);
    if (turning_of(old) < std::abs(wrapped(poses[first + count].yaw - poses[first].yaw)) + 1e-6) {
      result.insert(result.end(), old.begin(), old.end());
      return true;
    }
    const double most = 1.05 * floor.cost(poses[first], old, 0, 0);
    return std::ranges::any_of(ways, [&](Share way) {
      const std::vector<Segment> slides =
          slides_through(std::span(poses).subspan(first, count + 1), way);
      if (!may_replace(poses[first], slides, most, floor)) return false;
      result.insert(result.end(), slides.begin(), slides.end());
      return true;
    });
  };
  for (std::size_t first = 0; first < route.size();) {
    std::size_t count = route.size() - first;
    while (count > 1 && !steadies(first, count)) count = 2 * count / 3;
    if (count == 1) result.push_back(route[first]);
    first += count;
  }
  return result;
}

std::vector<Segment> rounded(const Pose& start, std::vector<Segment> route, Floor& floor) {
  const double reach = circumscribed_radius(floor.chassis.footprint);
  std::ranges::reverse(route);
  std::vector<Segment> done;
  Pose pose = start;
  while (!route.empty()) {
    const Segment next = route.back();
    route.pop_back();
    const int gear = done.empty() ? floor.gear : done.back().direction();
    const bool is_corner =
        next.length == 0 && gear != 0 && !route.empty() && route.back().direction() == gear;
    const auto is_rounded_by = [&](double share) {
      return round_corner(pose, next, share * reach, gear, done, route, floor);
    };
    if (is_corner && std::ranges::any_of(std::array{1.5, 0.7, 0.3}, is_rounded_by)) {
      pose = poses_of(start, done).back();
      continue;
    }
    done.push_back(next);
    pose = next.end(pose);
  }
  return done;
}

}  // namespace vernier::hybrid_astar
