#include "planners/hybrid_astar/workspace.hpp"

namespace vernier::hybrid_astar {
namespace {

std::shared_ptr<inflation::InflatedGrid> widened_for(const plane::Circle& circle,
                                                     const Setup& setup) {
  if (circle.centre == Point{}) return nullptr;
  // The circle was found by a search, and may be this much smaller than the largest.
  constexpr double rounding = 1e-8;
  return std::make_shared<inflation::InflatedGrid>(
      setup.map().find<Grid>(), setup.map().find<BlockCauses>(),
      inflation::InflationRule{circle.radius * (1 + rounding)});
}

plane::Circle circle_in(const Chassis& chassis) {
  const plane::Circle own{{}, plane::inscribed_radius(chassis.footprint)};
  const plane::Circle widest = plane::widest_circle(chassis.footprint);
  return widest.radius > 1.001 * own.radius ? widest : own;
}

}  // namespace

// A square is about as wide as the inflation, so that a wall blocks whole squares.
Workspace::Workspace(const Setup& setup, const Chassis& chassis)
    : circle_(circle_in(chassis)),
      widened_(widened_for(circle_, setup)),
      room_(widened_ ? widened_ : setup.grid()),
      grid(room_, widened_ ? setup.grid() : room_,
           1.25 * std::max(circle_.radius, plane::circumscribed_radius(chassis.footprint) / 4)) {}

void Workspace::update() {
  if (widened_) widened_->follow_map();
  grid.update();
}

bool Workspace::connects(Point from, std::span<const Point> targets) {
  const GridView view = room_->view();
  if (std::exchange(labelled_revision_, room_->state().revision) != room_->state().revision)
    regions_.label(view);
  const auto in_world = [&](Point point) {
    return view.frame.to_world(GridPoint{point.x, point.y});
  };
  return std::ranges::any_of(
      targets, [&](Point target) { return regions_.connects(in_world(from), in_world(target)); });
}

}  // namespace vernier::hybrid_astar
