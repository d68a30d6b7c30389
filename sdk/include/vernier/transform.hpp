// A Transform is a rigid motion in 3-D: a rotation, and then a translation. Angles are in radians.
#pragma once

#include <array>
#include <cmath>

namespace vernier {

using Vector3 = std::array<double, 3>;

struct Transform {
  /// The matrix is stored row by row.
  std::array<double, 9> rotation{1, 0, 0, 0, 1, 0, 0, 0, 1};
  Vector3 translation{};

  /// Returns a rotation about an axis, which must have unit length.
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
  /// Returns the rotation about the fixed x, y and z axes, in that order, as in a URDF.
  static Transform roll_pitch_yaw(const Vector3& angles) {
    return turn({0, 0, 1}, angles[2]) * turn({0, 1, 0}, angles[1]) * turn({1, 0, 0}, angles[0]);
  }
  /// Returns the rotation of a quaternion, which may have any length but zero.
  static Transform quaternion(double x, double y, double z, double w) {
    const double s = 2 / (x * x + y * y + z * z + w * w);
    return {{1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w),  //
             s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w),  //
             s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)}};
  }

  Vector3 rotate(const Vector3& v) const {
    const auto& r = rotation;
    return {r[0] * v[0] + r[1] * v[1] + r[2] * v[2], r[3] * v[0] + r[4] * v[1] + r[5] * v[2],
            r[6] * v[0] + r[7] * v[1] + r[8] * v[2]};
  }
  Vector3 rotate_back(const Vector3& v) const {
    const auto& r = rotation;
    return {r[0] * v[0] + r[3] * v[1] + r[6] * v[2], r[1] * v[0] + r[4] * v[1] + r[7] * v[2],
            r[2] * v[0] + r[5] * v[1] + r[8] * v[2]};
  }

  Transform inverse() const {
    const auto& r = rotation;
    const auto [x, y, z] = rotate_back(translation);
    return {{r[0], r[3], r[6], r[1], r[4], r[7], r[2], r[5], r[8]}, {-x, -y, -z}};
  }

  Vector3 operator*(const Vector3& point) const {
    const auto [x, y, z] = rotate(point);
    return {x + translation[0], y + translation[1], z + translation[2]};
  }

  Transform operator*(const Transform& child) const {
    const auto& r = rotation;
    const Vector3 x = child.rotate_back({r[0], r[1], r[2]});
    const Vector3 y = child.rotate_back({r[3], r[4], r[5]});
    const Vector3 z = child.rotate_back({r[6], r[7], r[8]});
    return {{x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]}, *this * child.translation};
  }
};

}  // namespace vernier
