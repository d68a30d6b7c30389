// Affine transforms, which may scale, shear and mirror as well as turn and shift.
#pragma once

#include <span>
#include <vernier/rotation.hpp>

namespace vernier::geometry {

struct Affine {
  /// These are the columns of the matrix, which say where the x, y and z axes go.
  std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Vector3 translation{};

  static Affine scaling(const Vector3& by) {
    return {{{{by[0], 0, 0}, {0, by[1], 0}, {0, 0, by[2]}}}};
  }
  static Affine rigid(const Transform& pose) {
    return {{pose.rotate({1, 0, 0}), pose.rotate({0, 1, 0}), pose.rotate({0, 0, 1})},
            pose.translation};
  }
  /// Reads the 16 numbers of a 4 x 4 matrix. Its last row is not read.
  static Affine from_columns(std::span<const double> m) {
    return {{{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}}, {m[12], m[13], m[14]}};
  }
  static Affine from_rows(std::span<const double> m) {
    return {{{{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}}}, {m[3], m[7], m[11]}};
  }

  Vector3 direction(const Vector3& v) const {
    return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2];
  }
  Vector3 point(const Vector3& p) const { return direction(p) + translation; }
  bool mirrors() const { return dot(axes[0], cross(axes[1], axes[2])) < 0; }

  friend Affine operator*(const Affine& parent, const Affine& child) {
    const auto& [x, y, z] = child.axes;
    return {{parent.direction(x), parent.direction(y), parent.direction(z)},
            parent.point(child.translation)};
  }
};

/// Returns whether the last row of a 4 x 4 matrix is 0 0 0 1, so that it has no perspective.
inline bool is_affine_row(double x, double y, double z, double w) {
  return std::abs(x) + std::abs(y) + std::abs(z) + std::abs(w - 1) < 1e-5;
}

}  // namespace vernier::geometry
