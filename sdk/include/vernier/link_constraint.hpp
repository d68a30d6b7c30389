// A region that one link must not leave, and the proof that a motion stays in it.
// docs/motion-proof.md derives the bounds.
#pragma once

#include <optional>
#include <vernier/kinematics.hpp>
#include <vernier/pose_region.hpp>

namespace vernier {

/// The region stands still, as a cone does, or it travels along a line and turns evenly on the way.
/// A link is on such a line when it is in the region at some place along the line.
class LinkConstraint {
 public:
  /// Makes a region that stands still. The arm must outlive the constraint.
  LinkConstraint(const Arm& arm, const PoseRegion& region) : arm_(&arm), region_(region) {}
  /// Makes a line between two poses. `shape` gives only the link, point, axis and tolerance.
  LinkConstraint(const Arm& arm, const PoseRegion& shape, const Transform& from,
                 const Transform& to);

  std::size_t link() const { return region_.link; }
  bool is_line() const { return is_line_; }
  /// A line's length is in metres, and its angle in radians.
  double length() const { return norm(travel_); }
  double angle() const { return norm(turn_); }

  /// Returns the region at a share of the way along the line.
  PoseRegion region_at(double progress) const;
  /// Returns the pose of the link at a share of the way along the line.
  Transform pose_at(double progress) const {
    const PoseRegion region = region_at(progress);
    return with_translation(region.orientation,
                            region.centre.translation - region.orientation.rotate(region.point));
  }
  /// Returns the region at the place on the line that a pose of the link has come to.
  PoseRegion region_near(const Transform& pose) const { return region_at(progress_of(pose)); }

  Deviation deviation(StateView state) const { return sample(state).deviation; }
  bool contains(StateView state) const { return deviation(state).is_within(region_.tolerance); }
  /// Returns nullopt if a straight motion is proved to stay within a share of the tolerance.
  /// Otherwise it returns a fraction of the motion at which the proof fails.
  std::optional<double> find_exit(StateView from, StateView to, double share = 1) const;

 private:
  struct Sample {
    double progress;
    Deviation deviation;
  };
  struct Proof;

  double progress_of(const Transform& pose) const;
  Sample sample(StateView state) const;
  Deviation most_between(const Sample& a, const Sample& b, double turn, double bend) const;
  std::optional<double> bisect(const Proof& proof, double low, const Sample& a, double high,
                               const Sample& b) const;

  const Arm* arm_;
  /// For a line, this is the region at its start.
  PoseRegion region_;
  bool is_line_ = false;
  /// The shift and the rotation vector that lead from a line's start to its end, in the world.
  Vector3 travel_{};
  Vector3 turn_{};
};

struct LinkConstraint::Proof {
  StateView from;
  StateView to;
  Arm::MotionBounds bounds;
  Deviation limit;
};

inline LinkConstraint::LinkConstraint(const Arm& arm, const PoseRegion& shape,
                                      const Transform& from, const Transform& to)
    : arm_(&arm),
      region_{shape.link,
              shape.point,
              Transform::shift(from * shape.point),
              {},
              {},
              with_translation(from, {}),
              shape.axis,
              shape.tolerance},
      is_line_(true),
      travel_(to * shape.point - from * shape.point),
      turn_(shape.bounds_orientation() ? rotation_vector(to * from.inverse()) : Vector3{}) {}

inline PoseRegion LinkConstraint::region_at(double progress) const {
  PoseRegion region = region_;
  if (!is_line_) return region;
  region.centre.translation = region.centre.translation + progress * travel_;
  region.orientation = rotation_by(progress * turn_) * region.orientation;
  return region;
}

inline double LinkConstraint::progress_of(const Transform& pose) const {
  // In radians a metre. On a line that turns faster, the position says too little of the progress.
  constexpr double fastest_turn = 100;
  if (length() == 0 && angle() == 0) return 0;
  if (angle() <= fastest_turn * length()) {
    const Vector3 shift = pose * region_.point - region_.centre.translation;
    return std::clamp(dot(shift, travel_) / dot(travel_, travel_), 0.0, 1.0);
  }
  // From the middle of the line, no pose on it is near half a turn away, where the sign is lost.
  const Transform middle = region_at(0.5).orientation;
  const Vector3 turn = region_.has_axis()
                           ? turn_between(middle.rotate(region_.axis), pose.rotate(region_.axis))
                           : rotation_vector(pose * middle.inverse());
  return std::clamp(0.5 + dot(turn, turn_) / dot(turn_, turn_), 0.0, 1.0);
}

inline LinkConstraint::Sample LinkConstraint::sample(StateView state) const {
  const Transform pose = arm_->pose(region_.link, state);
  if (!is_line_) return {0, region_.deviation(pose)};
  const double progress = progress_of(pose);
  return {progress, region_at(progress).deviation(pose)};
}

// `turn` and `bend` are the arm's bounds for the part of the motion between the two samples.
inline Deviation LinkConstraint::most_between(const Sample& a, const Sample& b, double turn,
                                              double bend) const {
  constexpr double right_angle = std::numbers::pi / 2;
  Deviation most{0, 0, 0};
  if (region_.bounds_position())
    most.distance = std::max(a.deviation.distance, b.deviation.distance) + bend / 8;
  if (!region_.bounds_orientation()) return most;

  const double relative_turn = turn + angle() * std::abs(a.progress - b.progress);
  most.angle = (a.deviation.angle + b.deviation.angle + relative_turn) / 2;
  const double at_ends = std::max(a.deviation.angle, b.deviation.angle);
  if (!is_line_ && region_.has_axis() && turn < 1) {
    const double stray = turn * turn / 8;
    most.angle = std::min(most.angle, at_ends < right_angle
                                          ? at_ends + std::asin(stray / std::cos(turn / 2))
                                          : std::acos(std::max(std::cos(at_ends) - stray, -1.0)));
  }
  most.angle = std::min(most.angle, std::numbers::pi);
  if (region_.tolerance.spin != unbounded) {
    most.spin =
        (a.deviation.spin + b.deviation.spin + relative_turn / std::cos(most.angle / 2)) / 2;
  }
  return most;
}

inline std::optional<double> LinkConstraint::bisect(const Proof& proof, double low, const Sample& a,
                                                    double high, const Sample& b) const {
  const double width = high - low;
  const double turn = proof.bounds.turn * width;
  const double bend = proof.bounds.bend * width * width;
  if (most_between(a, b, turn, bend).is_within(proof.limit)) return std::nullopt;
  const double middle = (low + high) / 2;
  const Sample between = sample(interpolate(proof.from, proof.to, middle));
  // A part that hardly moves and is still not proved runs along the boundary.
  const bool is_hopeless = turn < 1e-6 && bend < 1e-12;
  if (is_hopeless || !between.deviation.is_within(proof.limit)) return middle;
  const auto exit = bisect(proof, low, a, middle, between);
  return exit ? exit : bisect(proof, middle, between, high, b);
}

inline std::optional<double> LinkConstraint::find_exit(StateView from, StateView to,
                                                       double share) const {
  // A motion is always proved in one direction, so that rounding gives both the same verdict.
  if (std::ranges::lexicographical_compare(to, from)) {
    const auto exit = find_exit(to, from, share);
    return exit ? std::optional(1 - *exit) : exit;
  }
  const Proof proof{from, to, arm_->bounds(region_.link, region_.point, from, to),
                    region_.tolerance.scaled(share)};
  const Sample first = sample(from);
  if (!first.deviation.is_within(proof.limit)) return 0;
  const Sample last = sample(to);
  if (!last.deviation.is_within(proof.limit)) return 1;
  return bisect(proof, 0, first, 1, last);
}

}  // namespace vernier
