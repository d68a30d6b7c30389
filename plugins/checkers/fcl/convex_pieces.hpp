// Convex sets that cover a solid, for the broad phase to run GJK on.
#pragma once

#include "checkers/fcl/sphere_tree.hpp"

namespace vernier::collision {

/// A piece is the convex hull of some vertices, or else the primitive in `bounds`, inflated by a
/// sphere.
struct ConvexPiece {
  /// These are the bounds of the part of the solid that the piece covers.
  SphereNode bounds;
  ShapeType type;
  std::vector<std::array<float, 3>> vertices{};
  float inflation = 0;
};

/// Returns the primitive itself, or a mesh's coarse hull. `root` is the root of the solid's sphere
/// tree.
ConvexPiece hull_of(const Solid& solid, const SphereNode& root);

/// A mesh's hull may stand off from it, as between the two motors of an arm's link. If it seems to
/// do so by more than `gap`, this returns a hull for each leaf of the mesh's tree, which fit
/// better. Otherwise it returns no pieces.
std::vector<ConvexPiece> split_if_concave(const Solid& solid, const SphereTree& tree, double gap);

}  // namespace vernier::collision
