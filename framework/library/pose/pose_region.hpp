// A set of poses for one link. Goals, cones, lines and MoveIt's constraints all come down to these.
#pragma once

#include <limits>

#include "pose/rotation.hpp"

namespace vernier::host {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// How far a link is from a pose, or may be.
struct Deviation {
  /// In metres.
  double distance = unbounded;
  /// In radians: the whole turn, or in a region with an axis, the tilt of that axis.
  double angle = unbounded;
  /// In radians, about that axis.
  double spin = unbounded;

  bool is_within(const Deviation& limit) const;
  /// In all three, parts that are unbounded stay so.
  Deviation scaled(double share) const;
  /// No part falls below 0.
  Deviation minus(const Deviation& other) const;
  /// No deviation at all in the parts that are bounded.
  Deviation exact() const { return scaled(0); }
};

struct PoseRegion {
  enum class Form { ball, box, cylinder };

  /// An index into the robot's links.
  std::size_t link = 0;
  /// The point of the link, in its own frame, whose position counts.
  Vector3 point{};
  /// That point's distance is measured from a core with this pose and these half lengths, which are
  /// zero unless a MoveIt request gives a box or a cylinder along z. For those it is measured
  /// across each face separately, so that the core and the tolerance together make the exact shape.
  Transform centre{};
  Vector3 half_core{};
  Form form = Form::ball;
  /// The link's orientation is measured from this one.
  Transform orientation{};
  /// Zero, or a unit vector in the link's frame, which tells tilt from spin.
  Vector3 axis{};
  Deviation tolerance{};

  bool bounds_position() const { return tolerance.distance != unbounded; }
  bool bounds_orientation() const { return tolerance.angle != unbounded; }
  bool has_axis() const { return axis != Vector3{}; }

  /// Parts that the region does not bound are 0.
  Deviation deviation(const Transform& pose) const;
  bool contains(const Transform& pose) const { return deviation(pose).is_within(tolerance); }
  /// The pose nearest to the given one that deviates by at most `allowed`.
  Transform nearest(const Transform& pose, const Deviation& allowed) const;

  /// Makes a region that is given in a frame one in the world.
  void place(const Transform& frame);
  /// The same orientations, for another link that is fixed to this one at `relative`.
  PoseRegion orientations_for(std::size_t other_link, const Transform& relative) const;
  /// Takes from another region of the same link the parts that this one leaves free. Returns false,
  /// and takes nothing, if both bound one part.
  bool absorb(const PoseRegion& other);
};

}  // namespace vernier::host
