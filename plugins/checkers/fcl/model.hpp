// A robot in its scene, reduced to what can move and what can collide.
#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include <vernier/geometry.hpp>

#include "checkers/fcl/padding.hpp"
#include "common/solids/proximity.hpp"

namespace vernier::collision {

struct BoundingSphere {
  Vector3 centre{};
  double radius = 0;
};

/// Bodies that move rigidly together, by rotation about or translation along the frame's z axis.
/// Frame 0 is the world, and parents come before their children.
struct Frame {
  std::size_t parent = 0;
  Transform origin{};
  bool prismatic = false;
  std::size_t variable = 0;
  double multiplier = 0;
  double offset = 0;
  /// Encloses the frame's parts, in the frame's coordinates.
  BoundingSphere bounding_sphere{};
  /// The greatest distance of any point of those parts from the joint's axis, in metres.
  double axis_distance = 0;

  double value(StateView state) const { return multiplier * state[variable] + offset; }
  Transform in_parent(StateView state) const;
};

/// One shape of a body.
struct Part {
  enum class Kind { link, carried, obstacle };

  std::string body;
  std::size_t frame = 0;
  Transform pose;
  Solid solid;
  Kind kind = Kind::link;
  /// The distance to keep between it and the obstacles, in metres.
  double padding = 0;
};

/// Two parts that must not touch, as indices into Model::parts. `a` is on the later frame.
struct Pair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t group = 0;
};

/// The pairs between the parts of one frame and one other part `b`, all with the same padding. The
/// broad phase can often cull them together, by one test of the frame's bounding sphere.
struct PairGroup {
  std::size_t frame = 0;
  std::uint32_t b = 0;
  std::uint32_t first_pair = 0;
  std::uint32_t last_pair = 0;
  /// The lowest common ancestor of the two sides in the kinematic tree.
  std::size_t common_frame = 0;
  double padding = 0;
};

struct Model {
  /// Throws InputError for bodies that do not fit together, beginning with `where`.
  Model(const Assembly& robot, const Assembly& scene, std::size_t dimension, const Padding& padding,
        const std::string& where);

  /// The world pose of each frame.
  void forward_kinematics(StateView state, std::vector<Transform>& poses) const;
  Placement placement(const Pair& pair, const std::vector<Transform>& poses) const;
  double padding(const Pair& pair) const { return groups[pair.group].padding; }

  std::vector<Frame> frames;
  std::vector<Part> parts;
  std::vector<Pair> pairs;
  std::vector<PairGroup> groups;
  /// Obstacles against the links that never move. They are in no group.
  std::vector<Pair> fixed_pairs;
  /// The length of the longest chain of moving parts, in metres, with prismatic joints at zero.
  double reach = 0;
};

}  // namespace vernier::collision
