// The joints that place a robot on a map.
#pragma once

#include <algorithm>
#include <vernier/grid.hpp>
#include <vernier/robot.hpp>

namespace vernier::kinematics {

/// x and y, bounded by the upright box around the map, which may be null.
inline std::vector<Joint> position_joints(const Grid* map) {
  constexpr double far = 1e9;
  if (map == nullptr) return {{"x", -far, far}, {"y", -far, far}};
  const Frame& frame = map->frame();
  const auto corner = [&](double x, double y) { return frame.to_world(GridPoint{x, y}); };
  const Point a = corner(0, 0);
  const Point b = corner(frame.width, 0);
  const Point c = corner(0, frame.height);
  const Point d = corner(frame.width, frame.height);
  const auto [left, right] = std::minmax({a.x, b.x, c.x, d.x});
  const auto [bottom, top] = std::minmax({a.y, b.y, c.y, d.y});
  return {{"x", left, right, frame.unit_x}, {"y", bottom, top, frame.unit_y}};
}

}  // namespace vernier::kinematics
