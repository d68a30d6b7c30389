// A robot in its scene, reduced to what can move and what can collide.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include <vernier/geometry.hpp>

#include "checkers/fcl/convex_pieces.hpp"
#include "checkers/fcl/distance_field.hpp"
#include "checkers/fcl/obstacle_index.hpp"
#include "lib/collision/proximity.hpp"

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
  /// Its links and what they carry, as indices into Model::parts. Obstacles are in no frame's list.
  std::vector<std::uint32_t> parts{};
  /// The widest padding of those parts, in metres.
  double padding = 0;

  double value(StateView state) const { return multiplier * state[variable] + offset; }
  Transform in_parent(StateView state) const;
};

/// In single precision: the rotation row by row, then the translation.
using FloatPose = std::array<float, 12>;
FloatPose to_float(const Transform& transform);

/// What is built from a shape, and kept wherever that is moved.
struct PreparedShape {
  Solid solid;
  /// Empty without the prefilter. For a primitive that has never moved it is only the root.
  SphereTree spheres{};
  /// How many leaves that was allowed.
  std::size_t leaf_budget = 0;
  /// With the prefilter, for all but a point set.
  std::optional<ConvexPiece> hull{};
  /// For a link that its hull fits badly.
  std::vector<ConvexPiece> pieces{};
  /// With the prefilter, for a point set that has stood still.
  std::optional<DistanceField> field{};
};

/// What the parts of one link or object share.
struct BodyRules {
  std::string name;
  /// A link's index among the robot's, or -1 for an object.
  int link = -1;
  bool may_touch_all = false;
  /// For an object: the links and objects that it may touch, sorted.
  std::vector<std::string> may_touch{};
  /// For an object that the robot has let go of: the frames that held it.
  std::vector<std::size_t> released_by{};
};

/// One shape of a body.
struct Part {
  enum class Kind { link, carried, obstacle };

  std::shared_ptr<const BodyRules> body;
  std::shared_ptr<PreparedShape> shape;
  std::size_t frame = 0;
  /// In that frame.
  Transform pose{};
  Kind kind = Kind::link;
  /// The distance to keep between it and the obstacles, in metres.
  double padding = 0;
  /// Whether the robot keeps that distance from it: true for obstacles, and for links named
  /// scenery.
  bool is_scenery = false;
  FloatPose float_pose{};
  /// The centre of its box, and so of its root sphere, in the frame.
  std::array<float, 3> float_centre{};
  /// Bound on its position error in float arithmetic, in metres. Added to the forward kinematics
  /// error.
  float float_error = 0;

  const Solid& solid() const { return shape->solid; }
  const std::string& name() const { return body->name; }
  /// Whether its hull or its convex pieces fit it closely. An object's mesh may be a shelf or a
  /// basket, which a few pieces do not.
  bool fits_pieces() const { return kind == Kind::link || solid().is_primitive(); }
  /// Bound on the distance of its points from its frame's origin, in metres.
  double extent() const {
    return norm(pose.translation) + norm(solid().box().centre()) + norm(solid().box().half());
  }
};

/// Two parts that must not touch, as indices into Model::parts. `a` is the robot's, and on the
/// later frame.
struct Pair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;

  auto operator<=>(const Pair&) const = default;
};

/// The pairs between the parts of one frame and one other part `b` of the robot. The broad phase
/// can often cull them together, by one test of the frame's bounding sphere.
struct PairGroup {
  std::size_t frame = 0;
  std::uint32_t b = 0;
  std::vector<std::uint32_t> parts{};
  /// The widest of theirs.
  double padding = 0;
};

/// A distance in metres, or a speed, for each frame against the obstacles, and for each pair group.
struct Margins {
  std::vector<double> of_frames;
  std::vector<double> of_groups;
};

/// An excused contact. See resting.hpp. Its vectors are in the frame of the pair's part `b`.
struct Rest {
  Pair pair;
  /// Where the part `a` rests, and how far from there the excuse holds.
  Transform place;
  double range;
  /// The shortest move of the part `a` that was found to free it.
  Vector3 shift;
  /// How far it must stay from where the far side would be the nearer way out, in metres. Zero for
  /// a part that is on neither side, as a sheet is that lies in the plane of another.
  double side_margin;
};

/// A ModelEditor makes it and keeps it up to date.
struct Model {
  /// The world pose of each frame.
  void forward_kinematics(StateView state, std::vector<Transform>& poses) const;
  Placement placement(const Pair& pair, const std::vector<Transform>& poses) const;
  double padding(const Pair& pair) const {
    return parts[pair.b].is_scenery ? parts[pair.a].padding : self_padding;
  }
  /// The allowed collision matrix.
  bool may_touch(const Pair& pair) const;
  /// The lowest common ancestor of two frames in the kinematic tree.
  std::size_t common_frame(std::size_t a, std::size_t b) const;
  Margins even_margins(double margin) const;
  /// A broad phase by one bounding sphere for each frame: the pairs that may be within their
  /// padding and a margin. The tool comes first, and obstacles before links.
  std::vector<Pair> pairs_near(const std::vector<Transform>& poses, const Margins& margins) const;

  std::vector<Frame> frames;
  /// The places of removed objects are empty until they are used again.
  std::vector<Part> parts;
  /// For collisions of the robot with itself and what it carries, from the last frame to the first.
  std::vector<PairGroup> groups;
  ObstacleIndex obstacles;
  /// The obstacles that collide with parts that never move.
  std::vector<Pair> fixed_contacts;
  std::vector<Rest> rests;
  /// False until some object has been carried or released.
  bool may_have_rests = false;
  /// By the indices of two links.
  std::vector<std::vector<bool>> links_may_touch;
  double self_padding = 0;
  /// The length of the longest chain of moving parts, in metres, with prismatic joints at zero.
  double reach = 0;
};

}  // namespace vernier::collision
