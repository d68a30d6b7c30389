// Points laid out for SIMD.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vernier/transform.hpp>

namespace vernier::collision {

/// Spare places repeat a point.
struct alignas(64) PointBlock {
  static constexpr std::size_t capacity = 16;
  std::array<float, capacity> x, y, z;
};

/// The point that lies farthest along a direction, to single precision.
Vector3 farthest_point(std::span<const PointBlock> blocks, const Vector3& direction);

}  // namespace vernier::collision
