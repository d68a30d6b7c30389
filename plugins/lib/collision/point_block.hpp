// Points and planes laid out for SIMD.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vernier/transform.hpp>

namespace vernier::collision {

/// A block holds coordinates as a structure of arrays. Unused slots repeat one of the points.
struct alignas(64) PointBlock {
  static constexpr std::size_t capacity = 16;
  std::array<float, capacity> x, y, z;
};

/// Returns the point that lies farthest along a direction, to single precision. This is the support
/// function of the points' convex hull.
Vector3 support_point(std::span<const PointBlock> blocks, const Vector3& direction);

/// A block holds half-spaces as a structure of arrays. A point is behind one if its product with
/// the normal is above the limit. Unused slots have an infinite limit.
struct alignas(64) PlaneBlock {
  static constexpr std::size_t capacity = 16;
  std::array<float, capacity> x, y, z, limit;
};

/// Returns whether a box lies wholly behind one of the planes.
bool is_box_behind(const PlaneBlock& planes, const std::array<float, 3>& low,
                   const std::array<float, 3>& high);
/// Returns one bit for each point that lies behind one of the first `count` planes.
std::uint32_t points_behind(const PlaneBlock& planes, std::size_t count, const PointBlock& points);

}  // namespace vernier::collision
