#include "checkers/grid/near_cells.hpp"

#include <algorithm>

#include "lib/geometry/plane/polygon.hpp"

namespace vernier::grid_checker {
namespace {

using plane::operator+;
using plane::operator-;
using plane::operator*;

Point nearest_on_side(Point from, Point to, Point point) {
  const Point side = to - from;
  const double square = plane::dot(side, side);
  return from +
         (square > 0 ? std::clamp(plane::dot(point - from, side) / square, 0.0, 1.0) : 0) * side;
}

/// Tells whether a side meets a box: the box's axes and the side's own normal must all fail to
/// separate them.
bool side_meets_box(Point from, Point to, Point low, Point high) {
  const Point half = 0.5 * (high - low);
  const Point side = to - from;
  return std::min(from.x, to.x) <= high.x && std::max(from.x, to.x) >= low.x &&
         std::min(from.y, to.y) <= high.y && std::max(from.y, to.y) >= low.y &&
         std::abs(plane::cross(side, low + half - from)) <=
             std::abs(side.x) * half.y + std::abs(side.y) * half.x;
}

}  // namespace

NearCells::Gap NearCells::gap_to(std::span<const Point> core, Cell cell) const {
  const Frame& frame = grid_.frame();
  const Point low{cell.x * frame.cell_width(), cell.y * frame.cell_height()};
  const Point high = low + Point{frame.cell_width(), frame.cell_height()};
  Gap least{HUGE_VAL, {}, {}};
  const auto offer = [&](Point on_core) {
    const Point on_cell{std::clamp(on_core.x, low.x, high.x), std::clamp(on_core.y, low.y, high.y)};
    if (const double width = plane::norm(on_core - on_cell); width < least.width)
      least = {width, on_core, on_cell};
  };
  for (const Point corner : core) offer(corner);
  if (core.size() == 1) return least;

  bool touches = false;
  bool holds_cell = false;
  plane::for_each_side(core, [&](Point from, Point to) {
    for (const Point corner : {low, high, Point{low.x, high.y}, Point{high.x, low.y}})
      offer(nearest_on_side(from, to, corner));
    touches = touches || side_meets_box(from, to, low, high);
    if ((from.y > low.y) != (to.y > low.y) &&
        from.x + (low.y - from.y) * (to.x - from.x) / (to.y - from.y) > low.x)
      holds_cell = !holds_cell;
  });
  return touches || holds_cell ? Gap{0, least.on_cell, least.on_cell} : least;
}

std::vector<NearCells::Gap> NearCells::gaps_within(std::span<const Point> core,
                                                   double range) const {
  const Frame& frame = grid_.frame();
  const auto span_of = [&](double Point::* axis, double size, int count) {
    const auto [low, high] = std::ranges::minmax(core, {}, axis);
    const auto cell = [&](double length) {
      return static_cast<int>(std::clamp(std::floor(length / size), -1.0, 1.0 * count));
    };
    return std::pair(cell(low.*axis - range), cell(high.*axis + range) + 1);
  };
  const auto [x0, x1] = span_of(&Point::x, frame.cell_width(), frame.width);
  const auto [y0, y1] = span_of(&Point::y, frame.cell_height(), frame.height);
  const Box inside = frame.clip({x0, y0, x1, y1});
  std::vector<float> costs(is_empty(inside) ? 0 : cells_in(inside));
  if (!costs.empty()) grid_.map().read(inside, costs.data());

  // As for collisions, the map's edge is a wall for a polygon, and not for a disc.
  const Inflation& inflation = grid_.inflation();
  const bool is_disc = corners_.empty();
  std::vector<Gap> gaps;
  auto cost = costs.begin();
  for (int y = y0; y < y1; ++y) {
    for (int x = x0; x < x1; ++x) {
      bool is_solid = !is_disc;
      if (frame.contains(Cell{x, y})) {
        if (*cost++ < blocked) continue;
        const BlockCause cause = inflation.cause_at({x, y});
        is_solid = is_disc ? inflation.rule().is_inflated(cause) : cause != BlockCause::inflation;
      }
      if (!is_solid) continue;
      if (const Gap gap = gap_to(core, {x, y}); gap.width < range) gaps.push_back(gap);
    }
  }

  // Two gaps are on one side if their directions differ by less than a right angle, or nearly so.
  constexpr double least_cosine = 0.1;
  std::vector<Gap> sides;
  while (!gaps.empty()) {
    const Gap nearest = sides.emplace_back(std::ranges::min(gaps, {}, &Gap::width));
    std::erase_if(gaps, [&](const Gap& gap) {
      return plane::dot(gap.on_core - gap.on_cell, nearest.on_core - nearest.on_cell) >=
             least_cosine * gap.width * nearest.width;
    });
  }
  return sides;
}

NearPair NearCells::describe(const Gap& gap, Point centre) const {
  const Frame& frame = grid_.frame();
  const double distance = std::max(gap.width - radius_, 0.0);
  // A disc that overlaps a cell still has a way out, unless its centre is inside.
  const Point away = gap.width > 0 ? 1 / gap.width * (gap.on_core - gap.on_cell) : Point{};
  const auto in_world = [&](Point point) {
    const Point world =
        frame.to_world(GridPoint{point.x / frame.cell_width(), point.y / frame.cell_height()});
    return Vector3{world.x, world.y, 0};
  };
  const Point slope =
      plane::rotated({away.x * frame.unit_x, away.y * frame.unit_y}, plane::heading(frame.yaw));
  NearPair near{0,
                distance,
                {"robot", "map"},
                {in_world(gap.on_cell + distance * away), in_world(gap.on_cell)},
                {slope.x, slope.y}};
  if (!corners_.empty()) near.gradient.push_back(plane::cross(gap.on_core - centre, away));
  return near;
}

std::vector<NearPair> NearCells::find(States states, const DistanceRequest& request,
                                      Context context) const {
  const Frame& frame = grid_.frame();
  const double diagonal = frame.length({0, 0}, {1.0 * frame.width, 1.0 * frame.height});
  const double range = request.range + radius_;
  std::vector<NearPair> pairs;
  for (std::size_t i = 0; i < states.count; ++i) {
    if (i % 32 == 31) context.throw_if_stopped();
    const StateView state = states[i];
    if (!std::ranges::all_of(state, [](double value) { return std::isfinite(value); }))
      throw Error(Status::invalid_query, "a state holds a number that is not finite");
    const GridPoint at = frame.to_grid(to_point(state));
    const Point centre{at.x * frame.cell_width(), at.y * frame.cell_height()};
    std::vector<Point> core;
    core.reserve(corners_.size());
    for (const Point corner : corners_)
      core.push_back(centre + plane::rotated(corner, plane::heading(state[2] - frame.yaw)));
    if (core.empty()) core.push_back(centre);

    // The window grows until it holds enough, so that a wide range costs little among obstacles.
    double reach = std::min(range, radius_ + 16 * frame.cell_width());
    std::vector<Gap> gaps = gaps_within(core, reach);
    while (gaps.size() < request.most && reach < range) {
      reach = reach > diagonal ? range : std::min(range, 2 * reach);
      gaps = gaps_within(core, reach);
    }
    gaps.resize(std::min(gaps.size(), request.most));
    for (const Gap& gap : gaps) pairs.emplace_back(describe(gap, centre)).state = i;
  }
  return pairs;
}

}  // namespace vernier::grid_checker
