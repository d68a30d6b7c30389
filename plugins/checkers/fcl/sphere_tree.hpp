// A hierarchy of bounding spheres that covers a solid's interior as well as its surface.
//
// Space is divided between the connected components of a mesh, and then halved recursively. Each
// node bounds the part of the solid in one cell, so long triangles are cut up. Anything that misses
// all the leaves misses the solid.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lib/collision/solid.hpp"

namespace vernier::collision {

struct SphereNode {
  std::array<float, 3> centre;
  float radius;
  /// These are the half extents of a bounding box with the same centre.
  std::array<float, 3> half;
  /// This says how deep the centre lies in the solid. If it is positive, the solid contains the
  /// sphere of this radius. If it is negative, a point of the solid is within that distance.
  float depth;
  /// This is the index of the first child, or 0 for a leaf. The second child follows the first.
  std::uint32_t children;
};

/// The root comes first.
using SphereTree = std::vector<SphereNode>;

/// Splits the largest leaf until none is larger than `radius`, or there are `leaves` of them. A
/// point set gets only a root.
SphereTree build_sphere_tree(const Solid& solid, double radius, std::size_t leaves);

/// Returns x, y and z of some points. Their convex hull is that of the part of a solid mesh that
/// lies in a cell.
std::vector<double> extreme_points(const Solid& mesh, const Box& cell);

}  // namespace vernier::collision
