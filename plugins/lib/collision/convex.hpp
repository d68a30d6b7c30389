// A lower bound on the distance between two convex sets, by the Gilbert-Johnson-Keerthi algorithm
// (GJK).
//
// The bound is always the separation along one axis, evaluated with both support functions.
// Rounding in the search for that axis can make the bound loose, but not too large. FCL's distance
// queries do not guarantee this.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "lib/collision/geometry.hpp"
#include "lib/collision/point_block.hpp"

namespace vernier::collision {

using Triangle = std::array<Vector3, 3>;

/// This is a convex core shape, inflated by a sphere of radius `inflation`.
struct Convex {
  enum class Core { box, cylinder, triangle, hull };

  Core core = Core::box;
  /// This is the core's bounding box. A cylinder has its axis along z and is inscribed in the box.
  Box box{};
  double inflation = 0;
  Triangle triangle{};
  std::span<const PointBlock> hull{};

  /// This is the support function. It returns the point of the core that lies farthest along a
  /// direction.
  Vector3 support(const Vector3& direction) const;
};

/// This holds a separating axis, and the distance between two sets along it.
struct Separation {
  double width;
  /// The normal has unit length, and is in the frame of the second set.
  Vector3 normal;
};

/// The returned width has `padding` subtracted. It is at least `enough`, where the search stops
/// early, or else within a few percent of the distance. It is not positive when the sets are within
/// `padding` of each other.
Separation separation(const Convex& a, const Convex& b, const Transform& a_in_b, double padding,
                      double enough);

/// The points are in the frame of the second set. The distance is 0 if the sets overlap.
struct NearestPoints {
  double distance;
  Vector3 on_a;
  Vector3 on_b;
};

/// Returns the nearest points of two sets, to about a nanometre, if they are nearer than `range`.
/// `guess` is a vector from `b` towards `a`, or zero. A good guess saves most of the steps.
std::optional<NearestPoints> nearest_points(const Convex& a, const Convex& b,
                                            const Transform& a_in_b, double range,
                                            const Vector3& guess = {});

double distance(const Triangle& triangle, const Vector3& point);

}  // namespace vernier::collision
