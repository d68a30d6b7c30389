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
  /// Half extents of a bounding box with the same centre.
  std::array<float, 3> half;
  /// How deep the centre lies in the solid. If positive, the solid contains the sphere of this
  /// radius. If negative, a point of the solid is within that distance.
  float depth;
  /// The index of the first child, which the second follows. Zero for a leaf.
  std::uint32_t children;
};

/// The root comes first.
using SphereTree = std::vector<SphereNode>;

/// Splits the largest leaf until none is larger than `radius`, or there are `leaves` of them. A
/// point set gets only a root.
SphereTree build_sphere_tree(const Solid& solid, double radius, std::size_t leaves);

/// The x y z of points whose convex hull is that of the part of a mesh, inside and all, in a cell.
std::vector<double> extreme_points(const Solid& mesh, const Box& cell);

}  // namespace vernier::collision
