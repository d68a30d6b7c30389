// Arithmetic on vectors in 3-D, and the forms of a rotation. A rotation vector is a unit axis times
// an angle in radians.
#pragma once

#include <algorithm>
#include <cmath>
#include <vernier/transform.hpp>

namespace vernier {

/// A quaternion is written x, y, z, w.
using Quaternion = std::array<double, 4>;

inline Vector3 operator+(const Vector3& a, const Vector3& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vector3 operator-(const Vector3& a, const Vector3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Vector3 operator*(double k, const Vector3& a) { return {k * a[0], k * a[1], k * a[2]}; }

inline double dot(const Vector3& a, const Vector3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double norm(const Vector3& a) { return std::sqrt(dot(a, a)); }

inline Transform with_translation(Transform pose, const Vector3& translation) {
  pose.translation = translation;
  return pose;
}

/// Returns a pose's rotation as a quaternion of unit length, whose w is at least 0.
inline Quaternion quaternion_of(const Transform& pose) {
  // Sums of the matrix's entries give 4 q q'. Each row of that is a multiple of q, and the row with
  // the largest diagonal entry is the most accurate.
  const auto& [xx, xy, xz, yx, yy, yz, zx, zy, zz] = pose.rotation;
  const std::array<Quaternion, 4> rows{{{1 + xx - yy - zz, xy + yx, xz + zx, zy - yz},
                                        {xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx},
                                        {xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy},
                                        {zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz}}};
  std::size_t best = 3;
  for (std::size_t i = 0; i < 3; ++i) {
    if (rows[i][i] > rows[best][best]) best = i;
  }
  const auto [x, y, z, w] = rows[best];
  const double length = std::copysign(std::sqrt(x * x + y * y + z * z + w * w), w);
  return {x / length, y / length, z / length, w / length};
}

/// Returns the rotation of a quaternion, which may have any length but zero.
inline Transform rotation_of(const Quaternion& quaternion) {
  const auto [x, y, z, w] = quaternion;
  const double largest = std::max({std::abs(x), std::abs(y), std::abs(z), std::abs(w)});
  return Transform::quaternion(x / largest, y / largest, z / largest, w / largest);
}

/// Returns a pose's rotation as a rotation vector, whose length is at most pi.
inline Vector3 rotation_vector(const Transform& pose) {
  const auto [x, y, z, w] = quaternion_of(pose);
  const double half_sine = norm({x, y, z});
  return half_sine == 0 ? Vector3{} : 2 * std::atan2(half_sine, w) / half_sine * Vector3{x, y, z};
}

/// Returns the rotation that a rotation vector stands for.
inline Transform rotation_by(const Vector3& vector) {
  const double angle = norm(vector);
  return angle == 0 ? Transform{} : Transform::turn(1 / angle * vector, angle);
}

/// Returns the rotation vector of the least turn that takes one unit vector to another.
inline Vector3 turn_between(const Vector3& from, const Vector3& to) {
  Vector3 normal = cross(from, to);
  const double angle = std::atan2(norm(normal), dot(from, to));
  // Between opposite vectors, any axis across them will do.
  if (norm(normal) < 1e-12) {
    normal = cross(from, std::abs(from[0]) < 0.7 ? Vector3{1, 0, 0} : Vector3{0, 1, 0});
  }
  return angle / norm(normal) * normal;
}

}  // namespace vernier
