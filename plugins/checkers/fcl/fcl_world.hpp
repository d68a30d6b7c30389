// All that is asked of FCL, behind a header that does not include it.
#pragma once

#include <memory>

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// Whether two solids touch or nest. Their trees lead to the triangles that come near, and FCL
/// decides on those. It knows no padding, so with any, distance decides.
bool collide(const Placement& solids, double padding);

/// Plain FCL: a dynamic AABB tree of the obstacles, and OBBRSS trees of the meshes.
class FclWorld {
 public:
  /// The model must outlive it.
  explicit FclWorld(const Model& model);
  ~FclWorld();

  /// As Checker::first_blocked, but for the model's fixed pairs. Any thread.
  std::size_t first_blocked(States states) const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::collision
