#include "checkers/fcl/narrow_phase.hpp"

#include <cassert>
// FCL's headers use the one above without including it.
#include <fcl/narrowphase/detail/gjk_solver_libccd.h>
#include <fcl/narrowphase/detail/traversal/collision/intersect.h>

#include "checkers/fcl/fcl_shapes.hpp"

// FCL's headers define these, but leave it to its library to compile them.
namespace fcl {
template decltype(normalize<double>) normalize<double>;
template struct ContactPoint<double>;
template class AABB<double>;
template class CollisionGeometry<double>;
template class ShapeBase<double>;
template class Box<double>;
template class Cylinder<double>;
template class Sphere<double>;
namespace detail {
template class Intersect<double>;
template class PolySolver<double>;
template decltype(GJKCollide<double>) GJKCollide<double>;
template decltype(boxBoxIntersect<double>) boxBoxIntersect<double>;
template int boxBox2(const Vector3d&, const Transform3d&, const Vector3d&, const Transform3d&,
                     Vector3d&, double*, int*, int, std::vector<ContactPointd>&);
template decltype(cullPoints2<double>) cullPoints2<double>;
template decltype(intersectRectQuad2<double>) intersectRectQuad2<double>;
template decltype(lineClosestApproach<double>) lineClosestApproach<double>;
template decltype(projectInTriangle<double>) projectInTriangle<double>;
template decltype(segmentSqrDistance<double>) segmentSqrDistance<double>;
template decltype(sphereBoxIntersect<double>) sphereBoxIntersect<double>;
template decltype(sphereCylinderIntersect<double>) sphereCylinderIntersect<double>;
template decltype(sphereSphereIntersect<double>) sphereSphereIntersect<double>;
template decltype(sphereTriangleIntersect<double>) sphereTriangleIntersect<double>;
template void* triCreateGJKObject(const Vector3d&, const Vector3d&, const Vector3d&);
template struct GJKSolver_libccd<double>;
template class GJKInitializer<double, Boxd>;
template class GJKInitializer<double, Cylinderd>;
template class GJKInitializer<double, Sphered>;
}  // namespace detail
}  // namespace fcl

namespace vernier::collision {
namespace {

bool hits_triangle(const Solid& primitive, const Transform& pose, const Triangle& triangle) {
  return with_primitive(primitive, [&](const auto& shape) {
    return fcl::detail::GJKSolver_libccd<double>().shapeTriangleIntersect(
        shape, to_fcl(pose), to_fcl(triangle[0]), to_fcl(triangle[1]), to_fcl(triangle[2]));
  });
}

/// The tests that FCL itself makes at the leaves of its trees.
bool leaves_collide(const Placement& solids, const Triangle& a, const Triangle& b) {
  const Transform& pose = solids.a_in_b;
  const bool a_is_mesh = solids.a.type() == ShapeType::mesh;
  const bool b_is_mesh = solids.b.type() == ShapeType::mesh;
  if (a_is_mesh && b_is_mesh) {
    return fcl::detail::Intersect<double>::intersect_Triangle(
        to_fcl(pose * a[0]), to_fcl(pose * a[1]), to_fcl(pose * a[2]), to_fcl(b[0]), to_fcl(b[1]),
        to_fcl(b[2]));
  }
  if (a_is_mesh) return hits_triangle(solids.b, pose.inverse(), a);
  if (b_is_mesh) return hits_triangle(solids.a, pose, b);
  return with_primitive(solids.a, [&](const auto& first) {
    return with_primitive(solids.b, [&](const auto& second) {
      return fcl::detail::GJKSolver_libccd<double>().shapeIntersect(first, to_fcl(pose), second,
                                                                    to_fcl(Transform{}), nullptr);
    });
  });
}

}  // namespace

bool collide(const Placement& solids, double padding) {
  if (solids.a.points() == nullptr && solids.b.points() != nullptr)
    return touches_members(solids, padding);
  const NarrowPhaseTest narrow_phase = [&](const Convex& a, const Convex& b) {
    return leaves_collide(solids, a.triangle, b.triangle);
  };
  const bool by_distance =
      padding > 0 || solids.a.points() != nullptr || solids.b.points() != nullptr;
  return surfaces_within(solids, padding, by_distance ? NarrowPhaseTest() : narrow_phase) ||
         either_contains(solids);
}

}  // namespace vernier::collision
