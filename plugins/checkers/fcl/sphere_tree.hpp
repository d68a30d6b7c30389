// A tree of bounding spheres for a solid, inside as well as surface.
//
// Space is divided between the connected pieces of a mesh, and then halved again and again. Each
// node holds what the solid has in one cell. So long triangles are cut up, and whatever is clear of
// the leaves is clear of the solid.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/solids/solid.hpp"

namespace vernier::collision {

struct Sphere {
  std::array<float, 3> centre;
  float radius;
  /// Half the size of a box about the same centre that holds the same points.
  std::array<float, 3> half;
  /// Positive: the solid fills a ball of this radius. Negative: it has a point that near.
  float core;
  /// The children are this node and the next. Zero for a leaf.
  std::uint32_t children;
};

/// The root comes first.
using SphereTree = std::vector<Sphere>;

/// Splits the largest leaf until none is larger than `radius`, or there are `leaves` of them.
SphereTree build_sphere_tree(const Solid& solid, double radius, std::size_t leaves);

}  // namespace vernier::collision
