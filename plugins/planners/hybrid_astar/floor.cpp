#include "planners/hybrid_astar/floor.hpp"

#include <vernier/segment.hpp>

namespace vernier::hybrid_astar {

using namespace steering;

Floor::Floor(const Grid& grid, const Checker& checker, const ShortestCurves& steering,
             Context context)
    : cells_(grid.view()),
      unturn_(heading(-frame().yaw)),
      cells_per_length_{1 / frame().step_x, 1 / frame().step_y},
      checker_(checker),
      steering_(steering),
      context_(context) {}

Point Floor::to_free_cells(Point position) const {
  if (cost_at(position) < infinity) return to_cells(position);
  const GridPoint middle = centre(free_cell_at(cells_, frame().to_grid(position)).value_or(Cell{}));
  return {middle.x, middle.y};
}

double Floor::cost_at(Point position) const {
  const auto [x, y] = to_cells(position);
  if (!(x >= 0 && y >= 0 && x < frame().width && y < frame().height)) return infinity;
  return cells_.costs[frame().index({static_cast<int>(x), static_cast<int>(y)})];
}

/// Moves the pose to the segment's end, unless a cell is blocked.
double Floor::mean_cost(Pose& pose, const Segment& segment) const {
  // Samples are this many cells apart.
  constexpr double spacing = 2;
  const double cells =
      std::abs(segment.length) * std::max(cells_per_length_.x, cells_per_length_.y);
  const int count = 1 + static_cast<int>(std::min(cells / spacing, 1e6));
  const Segment part = segment.part(1.0 / count);
  const Point bend = part.turn == 0 || part.slides ? Point{1, 0} : heading(part.turn);
  Point step = rotated(part.offset(), heading(pose.yaw));
  double sum = 0;
  for (int i = 0; i < count && sum < infinity; ++i) {
    sum += cost_at(pose.position + 0.5 * step);
    pose.position = pose.position + step;
    step = rotated(step, bend);
  }
  pose.yaw += segment.turn;
  return sum / count;
}

double Floor::cost(Pose from, std::span<const Segment> segments, int arriving, int leaving,
                   double most) const {
  double sum = 0;
  double mean = 1;
  for (const Segment& segment : segments) {
    mean = mean_cost(from, segment);
    sum += mean * steering_.cost(segment, arriving);
    if (!(sum <= most)) return infinity;
  }
  return sum + mean * steering_.cost({}, arriving, leaving);
}

bool Floor::is_free(const Pose& from, std::span<const Segment> segments) {
  ++proofs_;
  path_.values = {from.position.x, from.position.y, from.yaw};
  for (const Segment& segment : segments) append_segment(path_, segment);
  return !checker_.check_path(path_.states(), context_);
}

}  // namespace vernier::hybrid_astar
