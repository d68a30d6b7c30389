// A plain FCL test that shares no code with the fcl plugin, for rechecking what that passes.
#pragma once

#include <memory>
#include <vernier/geometry.hpp>

namespace vernier::test {

/// Tests every pair of bodies that is not allowed to touch and can move relative to each other. To
/// it, as to FCL, meshes are hollow.
class Oracle {
 public:
  /// The robot is copied, and its trees are built once.
  explicit Oracle(const Assembly& robot);
  ~Oracle();

  void set_scene(const Assembly& scene);
  /// Adds to the scene a ball at each point, given as x y z. It replaces the last cloud.
  void set_cloud(std::span<const float> points, double radius);

  bool collides(StateView state) const;
  /// Whether any state collides, with no joint moving more than `step` from one to the next.
  bool collides(const Path& path, double step = 0.002) const;
  /// Returns the least distance between a body that moves and an obstacle, or `range` if that is
  /// less. With `with_self`, the robot's own pairs count too. The cloud does not.
  double distance(StateView state, double range, bool with_self = false) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::test
