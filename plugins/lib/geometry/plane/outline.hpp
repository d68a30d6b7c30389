// Shapes that follow from a simple polygon, whose corners must run anticlockwise.
#pragma once

#include <optional>
#include <vector>

#include "lib/geometry/plane/polygon.hpp"

namespace vernier::plane {

/// Moves each side outwards by a distance, which may be negative. Returns nullopt if that turns a
/// side round.
inline std::optional<std::vector<Point>> grown(Polygon polygon, double distance) {
  std::vector<Point> normals;
  for_each_side(polygon, [&](Point from, Point to) {
    normals.push_back(1 / norm(to - from) * Point{to.y - from.y, from.x - to.x});
  });
  const std::size_t count = polygon.size();
  std::vector<Point> corners;
  for (std::size_t i = 0; i < count; ++i) {
    const Point before = normals[(i + count - 1) % count];
    corners.push_back(polygon[i] +
                      distance / (1 + dot(before, normals[i])) * (before + normals[i]));
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!(cross(normals[i], corners[(i + 1) % count] - corners[i]) > 0)) return std::nullopt;
  }
  return corners;
}

struct Circle {
  Point centre;
  double radius = 0;
};

/// Returns a circle inside a polygon, which is the largest unless the polygon has a very thin part
/// that holds all of its area. Of several, it returns one near the origin.
inline Circle widest_circle(Polygon polygon) {
  constexpr int steps = 12;
  std::vector<Point> moved(polygon.size());
  Circle best{{}, inscribed_radius(polygon)};
  const auto score = [](const Circle& circle) {
    return circle.radius - 1e-4 * norm(circle.centre);
  };
  // Each round tries a finer grid of centres about the best.
  double spacing = circumscribed_radius(polygon) / steps;
  for (int round = 0; round < 14; ++round, spacing /= 6) {
    const Point middle = best.centre;
    for (int y = -steps; y <= steps; ++y) {
      for (int x = -steps; x <= steps; ++x) {
        const Point centre = middle + spacing * Point{1.0 * x, 1.0 * y};
        std::ranges::transform(polygon, moved.begin(),
                               [&](Point corner) { return corner - centre; });
        if (const Circle circle{centre, inscribed_radius(moved)}; score(circle) > score(best))
          best = circle;
      }
    }
  }
  return best;
}

}  // namespace vernier::plane
