// How the frames move during one straight motion, which is taken to last one unit of time.
#pragma once

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// The two sides of a pair are watched from the last frame that carries both, so that joints which
/// move them together do not count.
class Sweep {
 public:
  /// The model must outlive it.
  Sweep(const Model& model, StateView from, StateView to);

  /// For each bundle, a bound on how fast the distance between its two sides can change.
  std::vector<double> top_speeds() const;

  /// Both parts of a pair, at the instant when the frames have these poses.
  std::array<Movement, 2> movements(const Pair& pair, const std::vector<Transform>& poses) const;

 private:
  /// For every point of a frame's parts, throughout the motion.
  struct Bounds {
    double speed = 0;
    double acceleration = 0;
  };

  const Bounds& bounds(std::size_t moved, std::size_t watcher) const {
    return bounds_[moved * model_.frames.size() + watcher];
  }

  const Model& model_;
  /// The change in each frame's joint.
  std::vector<double> rates_;
  std::vector<Bounds> bounds_;
};

}  // namespace vernier::collision
