// All calls to FCL, behind a header that does not include it.
#pragma once

#include <memory>

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// This is the narrow phase. It returns whether two solids touch, or one contains the other. Their
/// hierarchies find the triangles that are close, and FCL tests those. FCL has no padding and no
/// point sets, so those are decided by distance instead.
bool collide(const Placement& solids, double padding);

/// This class tests states with plain FCL. It keeps a dynamic AABB tree of the obstacles, and
/// OBBRSS trees of the meshes.
class FclWorld {
 public:
  /// The model must outlive it. `before` may be null, and else lends it the trees of its meshes.
  FclWorld(const Model& model, const FclWorld* before);
  ~FclWorld();

  /// Answers as Checker::first_blocked does, but ignores the model's fixed contacts. It is
  /// thread-safe.
  std::size_t first_blocked(States states) const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::collision
