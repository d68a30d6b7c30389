// A robot in its scene, reduced to what can move and what can collide.
#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include <vernier/geometry.hpp>

#include "checkers/fcl/padding.hpp"
#include "common/solids/proximity.hpp"

namespace vernier::collision {

struct Ball {
  Vector3 centre{};
  double radius = 0;
};

/// Bodies that move as one, by a turn about or a slide along the frame's z axis. Frame 0 is the
/// world, and parents come before their children.
struct Frame {
  std::size_t parent = 0;
  Transform origin{};
  bool slides = false;
  std::size_t variable = 0;
  double multiplier = 0;
  double offset = 0;
  /// Holds the frame's parts.
  Ball bounds{};
  /// No point of them is farther from the axis.
  double swing = 0;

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
  /// The distance that it keeps from obstacles while it moves.
  double padding = 0;
};

/// Two parts that must not touch. The first is on the later frame.
struct Pair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t bundle = 0;
};

/// The pairs between the parts of one frame and one other part, which one test can often dismiss.
/// They have the same padding.
struct Bundle {
  std::size_t frame = 0;
  std::uint32_t b = 0;
  std::uint32_t first_pair = 0;
  std::uint32_t last_pair = 0;
  /// The last frame that carries both sides.
  std::size_t common_frame = 0;
  double padding = 0;
};

struct Model {
  /// Throws InputError for bodies that do not fit together, beginning with `where`.
  Model(const Assembly& robot, const Assembly& scene, std::size_t dimension, const Padding& padding,
        const std::string& where);

  /// The world pose of each frame.
  void place(StateView state, std::vector<Transform>& poses) const;
  Placement placement(const Pair& pair, const std::vector<Transform>& poses) const;
  double padding(const Pair& pair) const { return bundles[pair.bundle].padding; }

  std::vector<Frame> frames;
  std::vector<Part> parts;
  std::vector<Pair> pairs;
  std::vector<Bundle> bundles;
  /// Obstacles against the links that never move. They are in no bundle.
  std::vector<Pair> fixed_pairs;
  /// The length of the longest chain of moving parts, with its slides at zero.
  double reach = 0;
};

}  // namespace vernier::collision
