// Motion bounds for conservative advancement: how fast the frames move during one straight motion,
// which lasts one unit of time. See "Speed and acceleration" in docs/motion-proof.md.
#pragma once

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// Each pair's motion is measured relative to its common frame, so that joints which move both
/// sides together do not count.
class Sweep {
 public:
  /// The model must outlive it. Each joint may stray from the motion by `radius`.
  Sweep(const Model& model, StateView from, StateView to, double radius);

  /// Bounds on how fast the distance between the two sides of a pair can change.
  Margins max_speeds() const { return margins_of(&Bounds::speed); }
  /// Bounds on the acceleration of one side's points, as the other side sees it. They are infinite
  /// where each side has joints of its own.
  Margins max_accelerations() const;
  /// Bounds on how much the joints can change that distance by straying, in metres.
  Margins max_strays() const { return margins_of(&Bounds::stray); }
  double max_stray(const Pair& pair) const {
    return between(model_.parts[pair.a].frame, model_.parts[pair.b].frame, &Bounds::stray);
  }

  /// Returns the motion of each part of a pair, at the instant when the frames have these poses.
  std::array<RigidMotion, 2> rigid_motions(const Pair& pair,
                                           const std::vector<Transform>& poses) const;

 private:
  /// These upper bounds hold for every point of a frame's parts, throughout the motion.
  struct Bounds {
    double speed = 0;
    double acceleration = 0;
    double stray = 0;
  };

  Margins margins_of(double Bounds::* bound) const;
  /// Returns the sum of one bound over two frames, relative to their common frame.
  double between(std::size_t one, std::size_t other, double Bounds::* bound) const;

  const Bounds& bounds(std::size_t moved, std::size_t reference) const {
    return bounds_[moved * model_.frames.size() + reference];
  }

  const Model& model_;
  /// `rates_[i]` is the velocity of frame i's joint, which equals the joint's change over the
  /// motion.
  std::vector<double> rates_;
  /// The bounds are indexed by the moved frame, and then by the ancestor that it is measured
  /// against.
  std::vector<Bounds> bounds_;
};

}  // namespace vernier::collision
