// A lower bound on the distance between two convex sets, by the method of Gilbert, Johnson and
// Keerthi.
//
// The bound is always the width of a slab that was seen to separate the sets. Rounding in the
// search for that slab can make the bound weak, but not wrong. FCL's distance queries give no such
// promise.
#pragma once

#include <array>
#include <span>

#include "common/solids/point_block.hpp"
#include "common/solids/vector.hpp"

namespace vernier::collision {

using Triangle = std::array<Vector3, 3>;

/// The points within `rounding` of a core.
struct Convex {
  enum class Core { box, cylinder, triangle, hull };

  Core core = Core::box;
  /// Holds the core. A cylinder stands along z and fills it.
  Box box{};
  double rounding = 0;
  Triangle triangle{};
  std::span<const PointBlock> hull{};

  /// The point of the core that lies farthest along a direction.
  Vector3 support(const Vector3& direction) const;
};

/// A slab between two sets.
struct Gap {
  double width;
  /// Of unit length, in the frame of the second set.
  Vector3 normal;
};

/// The width is less `padding`. It is at least `enough`, or within a few percent of the distance;
/// it is not positive when the sets are within `padding` of each other.
Gap gap(const Convex& a, const Convex& b, const Transform& a_in_b, double padding, double enough);

double distance(const Triangle& triangle, const Vector3& point);

}  // namespace vernier::collision
