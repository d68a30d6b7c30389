// Points and simple polygons in the plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vernier/frame.hpp>

namespace vernier::plane {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
/// Returns the unit vector at an angle from the x axis.
inline Point heading(double angle) { return {std::cos(angle), std::sin(angle)}; }
/// Turns a vector by the angle of a unit vector.
inline Point rotated(Point a, Point unit) {
  return {unit.x * a.x - unit.y * a.y, unit.y * a.x + unit.x * a.y};
}

using Polygon = std::span<const Point>;

/// Calls `visit(from, to)` for each side.
template <class Visit>
void for_each_side(Polygon polygon, const Visit& visit) {
  for (std::size_t i = 0; i < polygon.size(); ++i)
    visit(polygon[i], polygon[i + 1 < polygon.size() ? i + 1 : 0]);
}

/// The area is positive if the corners run anticlockwise.
inline double signed_area(Polygon polygon) {
  double twice = 0;
  for_each_side(polygon, [&](Point from, Point to) { twice += cross(from, to); });
  return twice / 2;
}

/// Returns the radius of the smallest circle about the origin that holds the polygon.
inline double circumscribed_radius(Polygon polygon) {
  double radius = 0;
  for (const Point corner : polygon) radius = std::max(radius, norm(corner));
  return radius;
}

/// Returns the radius of the largest circle about the origin inside the polygon, or 0 if the origin
/// is outside it.
inline double inscribed_radius(Polygon polygon) {
  double radius = std::numeric_limits<double>::infinity();
  bool holds_origin = false;
  for_each_side(polygon, [&](Point from, Point to) {
    const Point side = to - from;
    const double share = std::clamp(-dot(from, side) / dot(side, side), 0.0, 1.0);
    radius = std::min(radius, norm(from + share * side));
    if ((from.y > 0) != (to.y > 0) && from.x - from.y * side.x / side.y > 0)
      holds_origin = !holds_origin;
  });
  return holds_origin ? radius : 0;
}

}  // namespace vernier::plane
