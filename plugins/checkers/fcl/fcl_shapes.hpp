// Vernier's poses and primitives as FCL's types.
#pragma once

#include <cassert>
// FCL's headers use the one above without including it.
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/sphere.h>

#include "lib/collision/solid.hpp"

namespace vernier::collision {

inline fcl::Vector3d to_fcl(const Vector3& v) { return {v[0], v[1], v[2]}; }

inline fcl::Transform3d to_fcl(const Transform& transform) {
  fcl::Transform3d result = fcl::Transform3d::Identity();
  result.linear() = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>(transform.rotation.data());
  result.translation() = to_fcl(transform.translation);
  return result;
}

/// Calls `use` with a primitive as FCL's type for it.
template <class Use>
auto with_primitive(const Solid& solid, const Use& use) {
  const auto [x, y, z] = solid.box().high;
  if (solid.type() == ShapeType::sphere) return use(fcl::Sphered(x));
  if (solid.type() == ShapeType::cylinder) return use(fcl::Cylinderd(x, 2 * z));
  return use(fcl::Boxd(2 * x, 2 * y, 2 * z));
}

}  // namespace vernier::collision
