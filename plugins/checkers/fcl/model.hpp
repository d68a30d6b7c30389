// A robot in its scene, reduced to what can move and what can collide.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include <vernier/geometry.hpp>

#include "checkers/fcl/clearance_table.hpp"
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
  /// These are the half extents of a box round those parts, with the same centre.
  Vector3 half{};
  /// This sphere encloses those parts in every state, in the world. Its radius is infinite if a
  /// prismatic joint moves the frame, because joint limits are not known here.
  BoundingSphere workspace{};
  /// This is the greatest distance of any point of those parts from the joint's axis, in metres.
  double axis_distance = 0;
  /// These indices into Model::parts name the frame's links and what they carry. Obstacles are in
  /// no frame's list.
  std::vector<std::uint32_t> parts{};
  /// This is the widest padding of those parts, in metres.
  double padding = 0;

  double value(StateView state) const { return multiplier * state[variable] + offset; }
  Transform in_parent(StateView state) const;
};

/// A FloatPose holds a rotation row by row, and then a translation, in single precision.
using FloatPose = std::array<float, 12>;
FloatPose to_float(const Transform& transform);

/// A PreparedShape holds all that is built from a shape. It is kept when the shape moves.
struct PreparedShape {
  Solid solid;
  /// The tree is empty without the prefilter. For a primitive that has never moved it is only the
  /// root.
  SphereTree spheres{};
  /// The tree was allowed this many leaves.
  std::size_t leaf_budget = 0;
  /// With the prefilter, every shape but a point set has a hull.
  std::optional<ConvexPiece> hull{};
  /// A link has pieces if its hull fits it badly.
  std::vector<ConvexPiece> pieces{};
  /// With the prefilter, a point set has a field once it has stood still.
  std::optional<DistanceField> field{};

  /// Returns the pieces, or else the hull, which the shape must have.
  std::span<const ConvexPiece> finest_pieces() const {
    return pieces.empty() ? std::span(&*hull, 1) : std::span(pieces);
  }
};

/// The parts of one link or object share these rules.
struct BodyRules {
  std::string name;
  /// This is a link's index among the robot's links, or -1 for an object.
  int link = -1;
  bool may_touch_all = false;
  /// An object may touch these links and objects. The names are sorted.
  std::vector<std::string> may_touch{};
  /// If the robot has let go of this object, these frames held it.
  std::vector<std::size_t> released_by{};
};

/// A part is one shape of a body.
struct Part {
  enum class Kind { link, carried, obstacle };

  std::shared_ptr<const BodyRules> body;
  std::shared_ptr<PreparedShape> shape;
  std::size_t frame = 0;
  /// The pose is relative to that frame.
  Transform pose{};
  Kind kind = Kind::link;
  /// The part must keep this distance from the obstacles, in metres.
  double padding = 0;
  /// The robot keeps its padding from scenery, which is the obstacles and any links named as
  /// scenery.
  bool is_scenery = false;
  FloatPose float_pose{};
  /// With the prefilter, this is a copy of the root of the shape's sphere tree.
  SphereNode root{};
  /// This is the centre of the part's box, and so of its root sphere, in the frame.
  std::array<float, 3> float_centre{};
  /// This bounds the part's position error in float arithmetic, in metres. It adds to the error of
  /// forward kinematics.
  float float_error = 0;

  const Solid& solid() const { return shape->solid; }
  const std::string& name() const { return body->name; }
  /// Returns whether the part's hull or convex pieces fit it closely. An object's mesh may be a
  /// shelf or a basket, which a few pieces do not.
  bool fits_pieces() const { return kind == Kind::link || solid().is_primitive(); }
  /// Returns a bound on the distance of the part's points from its frame's origin, in metres.
  double extent() const {
    return norm(pose.translation) + norm(solid().box().centre()) + norm(solid().box().half());
  }
};

/// A pair is two parts that must not touch, given as indices into Model::parts. Part `a` belongs to
/// the robot, and is on the later frame.
struct Pair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;

  auto operator<=>(const Pair&) const = default;
};

/// A group holds the pairs between one frame's links, or what they carry, and one other part `b` of
/// the robot. The broad phase can often cull them together, by one test of the frame's bounding
/// sphere.
struct PairGroup {
  std::size_t frame = 0;
  std::uint32_t b = 0;
  std::vector<std::uint32_t> parts{};
  /// This is the widest padding of the group's pairs.
  double padding = 0;
  /// This is the lowest common ancestor of the two sides' frames.
  std::size_t common_frame = 0;
  /// With the prefilter, some groups of links have a table.
  std::shared_ptr<const ClearanceTable> clearances{};
};

/// Margins give a distance in metres, or a speed, for each frame against the obstacles, and for
/// each pair group.
struct Margins {
  std::vector<double> of_frames;
  std::vector<double> of_groups;
};

/// A Rest is a contact that is allowed, as resting.hpp explains. Its vectors are in the frame of
/// the pair's part `b`.
struct Rest {
  Pair pair;
  /// Part `a` rests at `place`, and the contact is allowed within `range` of there.
  Transform place;
  double range;
  /// This is the shortest move of part `a` that was found to free it.
  Vector3 shift;
  /// The part must stay this far, in metres, from where the far side would be the nearer way out.
  /// The margin is zero for a part that is on neither side, such as a sheet that lies in the plane
  /// of another.
  double side_margin;
};

/// A ModelEditor makes it and keeps it up to date.
struct Model {
  /// Fills `poses` with the world pose of each frame.
  void forward_kinematics(StateView state, std::vector<Transform>& poses) const;
  Placement placement(const Pair& pair, const std::vector<Transform>& poses) const;
  double padding(const Pair& pair) const {
    return parts[pair.b].is_scenery ? parts[pair.a].padding : self_padding;
  }
  /// Returns whether the allowed collision matrix lets a pair touch.
  bool may_touch(const Pair& pair) const;
  /// Returns the lowest common ancestor of two frames in the kinematic tree.
  std::size_t common_frame(std::size_t a, std::size_t b) const;
  Margins even_margins(double margin) const;
  /// Returns the pairs that may be within their padding and a margin, judging by one bounding
  /// sphere for each frame. The tool's pairs come first, and obstacles come before links.
  std::vector<Pair> pairs_near(const std::vector<Transform>& poses, const Margins& margins) const;

  std::vector<Frame> frames;
  /// The places of removed objects are empty until they are used again.
  std::vector<Part> parts;
  /// These pairs test the robot against itself and what it carries. They run from the last frame to
  /// the first.
  std::vector<PairGroup> groups;
  ObstacleIndex obstacles;
  /// These pairs are obstacles that collide with parts that never move.
  std::vector<Pair> fixed_contacts;
  std::vector<Rest> rests;
  /// This is true once the scene has had a part that its hull or pieces may not fit.
  bool has_fine_trees = false;
  /// This is false until some object has been carried or released.
  bool may_have_rests = false;
  /// `links_may_touch[i][j]` says whether links i and j may touch.
  std::vector<std::vector<bool>> links_may_touch;
  double self_padding = 0;
  /// This is the length of the longest chain of moving parts, in metres, with prismatic joints at
  /// zero.
  double reach = 0;
};

}  // namespace vernier::collision
