// A region that one link must not leave, and the proof that a motion stays in it.
// docs/motion-proof.md derives the bounds.
#pragma once

#include <optional>
#include <string>

#include "pose/pose_region.hpp"
#include "tool/arm.hpp"
#include "world/task.hpp"

namespace vernier::host {

/// How far a link may be from the line of a linear motion.
inline constexpr Deviation line_tolerance{1e-3, 1e-2};

/// The region stands still, as a cone does, or travels along a line and turns evenly on the way. A
/// link is on such a line when it is in the region at some place along it.
class LinkConstraint {
 public:
  /// The arm must outlive it.
  LinkConstraint(const Arm& arm, const PoseRegion& region) : arm_(&arm), region_(region) {}
  /// A line between two poses of the link. `shape` gives the link, its point, axis and tolerance.
  LinkConstraint(const Arm& arm, const PoseRegion& shape, const Transform& from,
                 const Transform& to);

  bool is_line() const { return is_line_; }
  /// Of a line, in metres and radians.
  double length() const { return norm(travel_); }
  double angle() const { return norm(turn_); }

  /// The region at a share of the way along its line.
  PoseRegion region_at(double progress) const;
  /// The region at the place on its line that a pose of the link has come to.
  PoseRegion region_near(const Transform& pose) const { return region_at(progress_of(pose)); }
  std::size_t link() const { return region_.link; }

  bool contains(StateView state) const {
    return sample(state).deviation.is_within(region_.tolerance);
  }
  /// For a state that it does not contain: words to follow "the start".
  std::string why_outside(StateView state) const;
  /// Nothing when a straight motion is proved to stay within a share of the tolerance. Otherwise a
  /// fraction of the motion at which it leaves, or comes too near to leaving to be proved.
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
  /// At the start of the line.
  PoseRegion region_;
  bool is_line_ = false;
  /// From the start of the line to its end, in the world: the shift, and the rotation vector.
  Vector3 travel_{};
  Vector3 turn_{};
};

/// The constraints of a task's `keep`.
std::vector<LinkConstraint> kept_by(const Task& task, const Arm& arm);
/// Throws `invalid_start` for a start that breaks one of them.
void require_start_inside(const Task& task, const Arm& arm);

}  // namespace vernier::host
