// Points laid out for SIMD.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vernier/transform.hpp>

namespace vernier::collision {

/// Coordinates as a structure of arrays. Unused slots repeat one of the points.
struct alignas(64) PointBlock {
  static constexpr std::size_t capacity = 16;
  std::array<float, capacity> x, y, z;
};

/// The support function of the points' convex hull: the point that lies farthest along a direction,
/// to single precision.
Vector3 support_point(std::span<const PointBlock> blocks, const Vector3& direction);

}  // namespace vernier::collision
