// Tests states with plain FCL, behind a header that does not include it.
#pragma once

#include <memory>

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// This keeps a dynamic AABB tree of the obstacles, and OBBRSS trees of the meshes.
class FclWorld {
 public:
  virtual ~FclWorld() = default;

  /// Answers as Checker::first_blocked does, but ignores the model's fixed contacts. It is
  /// thread-safe.
  virtual std::size_t first_blocked(States states) = 0;
};

}  // namespace vernier::collision

/// This is the entry of the module fcl_plain.so. It replaces `world`, which may be null, by one for
/// the model as it is now. The model must outlive the world.
extern "C" [[gnu::visibility("default")]] void vernier_renew_fcl_world(
    const vernier::collision::Model& model, std::unique_ptr<vernier::collision::FclWorld>& world);
