#include "lib/steering/body_cost.hpp"

namespace vernier::steering {

BodyCost::BodyCost(const Grid& grid, const Chassis& chassis, Point start)
    : cells_(grid.view()),
      unturn_(heading(-frame().yaw)),
      cells_per_length_{1 / frame().step_x, 1 / frame().step_y},
      is_uniform_(grid.state().uniform()),
      most_(grid.state().max_cost),
      edge_cost_(std::min(most_, 5.0 * grid.state().min_cost)),
      start_(start) {
  const double reach = circumscribed_radius(chassis.footprint);
  if (cell_cost(start) == blocked)
    escape_range_ = std::pow(2 * (reach + chassis.turning_radius), 2);
  if (is_uniform_) return;
  const double radius = inscribed_radius(chassis.footprint);
  edge_range_ = std::max(2 * radius * cells_per_length_.x, 1.0);
  for (const Point way : {Point{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
    const Point corner =
        std::ranges::max(chassis.footprint, {}, [&](Point each) { return dot(each, way); }) -
        0.8 * radius * way;
    const auto is_near = [&](Point other) { return norm(corner - other) < reach / 8; };
    if (!is_near({}) && std::ranges::none_of(corners_, is_near)) corners_.push_back(corner);
  }
}

double BodyCost::along(Pose& pose, const Segment& segment) const {
  // Samples are this many cells apart.
  constexpr double spacing = 2;
  const double cells =
      std::abs(segment.length) * std::max(cells_per_length_.x, cells_per_length_.y);
  const int count = 1 + static_cast<int>(std::min(cells / spacing, 1e6));
  const Segment part = segment.part(1.0 / count);
  const Point turn = part.turn == 0 ? Point{1, 0} : heading(part.turn);
  Point ahead = heading(pose.yaw);
  Point step = rotated(part.offset(), ahead);
  if (part.turn != 0 && !corners_.empty()) ahead = heading(pose.yaw + part.turn / 2);
  double sum = 0;
  double corner = 0;
  for (int i = 0; i < count && sum < blocked; ++i) {
    const Point place = pose.position + 0.5 * step;
    // The corners take longest, and so get fewer samples.
    if (i % 2 == 0) corner = dearest_corner(place, ahead);
    sum += with_corners(at(place), corner);
    pose.position = pose.position + step;
    if (part.turn == 0) continue;
    ahead = rotated(ahead, turn);
    if (!part.slides) step = rotated(step, turn);
  }
  pose.yaw += segment.turn;
  return sum / count;
}

}  // namespace vernier::steering
