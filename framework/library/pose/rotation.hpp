// Vectors in 3-D, and the forms of a rotation. A rotation vector is an axis times an angle.
#pragma once

#include <cmath>
#include <vernier/host/query.hpp>
#include <vernier/transform.hpp>

namespace vernier::host {

inline Vector3 operator+(const Vector3& a, const Vector3& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vector3 operator*(double k, const Vector3& a) { return {k * a[0], k * a[1], k * a[2]}; }
inline Vector3 operator-(const Vector3& a, const Vector3& b) { return a + -1.0 * b; }
inline double dot(const Vector3& a, const Vector3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm(const Vector3& a) { return std::sqrt(dot(a, a)); }

/// Of unit length, with w at least 0.
Quaternion quaternion_of(const Transform& pose);
/// For a quaternion of any length but zero.
Transform rotation_of(const Quaternion& quaternion);

/// Its length is at most pi.
Vector3 rotation_vector(const Transform& pose);
Transform rotation_by(const Vector3& vector);
/// The rotation vector of the least turn that takes one unit vector to another.
Vector3 turn_between(const Vector3& from, const Vector3& to);

inline Transform with_translation(Transform pose, const Vector3& translation) {
  pose.translation = translation;
  return pose;
}

}  // namespace vernier::host
