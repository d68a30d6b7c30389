// Rigid transforms in 3-D.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace vernier {

using Vector3 = std::array<double, 3>;

struct Transform {
  /// Row by row.
  std::array<double, 9> rotation{1, 0, 0, 0, 1, 0, 0, 0, 1};
  Vector3 translation{};

  /// A turn about an axis of unit length.
  static Transform turn(const Vector3& axis, double angle) {
    const auto [x, y, z] = axis;
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const double t = 1 - c;
    return {{t * x * x + c, t * x * y - s * z, t * x * z + s * y,  //
             t * x * y + s * z, t * y * y + c, t * y * z - s * x,  //
             t * x * z - s * y, t * y * z + s * x, t * z * z + c}};
  }
  static Transform shift(const Vector3& by) { return {.translation = by}; }

  Vector3 operator*(const Vector3& point) const {
    Vector3 result = translation;
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t k = 0; k < 3; ++k) result[row] += rotation[3 * row + k] * point[k];
    }
    return result;
  }

  Transform operator*(const Transform& child) const {
    Transform result{{}, *this * child.translation};
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t column = 0; column < 3; ++column) {
        for (std::size_t k = 0; k < 3; ++k) {
          result.rotation[3 * row + column] +=
              rotation[3 * row + k] * child.rotation[3 * k + column];
        }
      }
    }
    return result;
  }
};

}  // namespace vernier
