// Convex sets that cover a solid, for the broad phase to run GJK on.
#pragma once

#include "checkers/fcl/sphere_tree.hpp"

namespace vernier::collision {

/// The convex hull of some vertices, or else the primitive in `bounds`, inflated by a sphere.
struct ConvexPiece {
  /// Of the part of the solid that it covers.
  SphereNode bounds;
  ShapeType type;
  std::vector<std::array<float, 3>> vertices{};
  float inflation = 0;
};

/// The primitive itself, or a mesh's coarse hull. `root` is that of its sphere tree.
ConvexPiece hull_of(const Solid& solid, const SphereNode& root);

/// If a mesh's hull seems to stand off from it by more than `gap` somewhere, as between the two
/// motors of an arm's link: the hulls of some slices of it, which fit better. Otherwise none.
std::vector<ConvexPiece> split_if_concave(const Solid& solid, double gap);

}  // namespace vernier::collision
