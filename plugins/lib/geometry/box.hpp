// Axis-aligned bounding boxes in 3-D.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vernier/rotation.hpp>

namespace vernier::geometry {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline Vector3 absolute(const Vector3& a) {
  return {std::abs(a[0]), std::abs(a[1]), std::abs(a[2])};
}
inline Vector3 least(const Vector3& a, const Vector3& b) {
  return {std::min(a[0], b[0]), std::min(a[1], b[1]), std::min(a[2], b[2])};
}
inline Vector3 greatest(const Vector3& a, const Vector3& b) {
  return {std::max(a[0], b[0]), std::max(a[1], b[1]), std::max(a[2], b[2])};
}

/// A Box is aligned with the axes, and is empty by default.
struct Box {
  Vector3 low{infinity, infinity, infinity};
  Vector3 high{-infinity, -infinity, -infinity};

  bool empty() const { return low[0] > high[0] || low[1] > high[1] || low[2] > high[2]; }
  Vector3 centre() const { return 0.5 * (low + high); }
  Vector3 half() const { return 0.5 * (high - low); }
  /// Returns one of the eight corners. Bits 0, 1 and 2 of `index` choose the high side in x, y and
  /// z.
  Vector3 corner(unsigned index) const {
    return {(index & 1 ? high : low)[0], (index & 2 ? high : low)[1], (index & 4 ? high : low)[2]};
  }
  std::size_t longest_axis() const {
    const Vector3 size = half();
    return static_cast<std::size_t>(std::ranges::max_element(size) - size.begin());
  }

  Vector3 nearest(const Vector3& point) const { return greatest(low, least(high, point)); }
  double distance(const Vector3& point) const { return norm(point - nearest(point)); }
  bool contains(const Vector3& point) const { return nearest(point) == point; }
  Box overlap(const Box& other) const {
    return {greatest(low, other.low), least(high, other.high)};
  }

  Box grown(double margin) const {
    const Vector3 by{margin, margin, margin};
    return {low - by, high + by};
  }
  /// Returns the box around this one when it has been moved.
  Box moved(const Transform& pose) const {
    Transform spread;
    std::ranges::transform(pose.rotation, spread.rotation.begin(),
                           [](double x) { return std::abs(x); });
    return {pose * centre() - spread.rotate(half()), pose * centre() + spread.rotate(half())};
  }

  void add(const Vector3& point) {
    low = least(low, point);
    high = greatest(high, point);
  }
};

}  // namespace vernier::geometry
