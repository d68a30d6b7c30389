// A judge of how near a path comes to blocked cells, by plain geometry on the map itself.
#pragma once

#include <algorithm>
#include <cmath>
#include <vernier/block_causes.hpp>
#include <vernier/path.hpp>

namespace vernier::test {

/// From a point to the nearest point of a blocked cell, or `enough` if none is nearer than that.
/// With `causes`, unknown cells do not count.
inline double clearance_at(const GridView& map, Point point, double enough,
                           const BlockCauses* causes = nullptr) {
  const GridPoint at = map.frame.to_grid(point);
  const double width = map.frame.cell_width();
  const double height = map.frame.cell_height();
  const auto cell = [](double along) { return static_cast<int>(std::floor(along)); };
  const Box near =
      map.frame.clip({cell(at.x - enough / width), cell(at.y - enough / height),
                      cell(at.x + enough / width) + 1, cell(at.y + enough / height) + 1});
  double least = enough;
  for (int y = near.y0; y < near.y1; ++y) {
    for (int x = near.x0; x < near.x1; ++x) {
      if (map.is_free({x, y}) ||
          (causes != nullptr && causes->cause_at({x, y}) == BlockCause::unknown))
        continue;
      least = std::min(least, std::hypot(width * std::max({x - at.x, at.x - x - 1, 0.0}),
                                         height * std::max({y - at.y, at.y - y - 1, 0.0})));
    }
  }
  return least;
}

/// Calls `visit(point, length)` along a path, at most `step` apart. Each point stands for that much
/// of the way.
template <class Visit>
void walk(const Path& path, double step, const Visit& visit) {
  visit(to_point(path.front()), 0.0);
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Point from = to_point(path[i - 1]);
    const Point to = to_point(path[i]);
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    const int count = static_cast<int>(length / step) + 1;
    for (int k = 1; k <= count; ++k) {
      const double share = static_cast<double>(k) / count;
      visit(Point{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)}, length / count);
    }
  }
}

inline double least_clearance(const GridView& map, const Path& path, double enough) {
  double least = enough;
  walk(path, std::min(map.frame.cell_width(), map.frame.cell_height()) / 8,
       [&](Point point, double /*length*/) { least = clearance_at(map, point, least); });
  return least;
}

}  // namespace vernier::test
