// The last path, and the way back onto it from wherever the robot is now.
#pragma once

#include <vernier/steering.hpp>

#include "lib/paths/motions.hpp"

namespace vernier::keep_path {

/// This class serves any robot, by straight motions or by the robot's own curves.
class KeptPath {
 public:
  explicit KeptPath(const Setup& setup)
      : motions_(setup), steering_(find_steering(setup.robot())) {}
  virtual ~KeptPath() = default;

  void keep(const Path& path) {
    last_ =
        path.dimension == motions_.space().dimension() ? Path{path.dimension, path.values} : Path();
  }
  /// Returns a free path from the start that joins the last, and ends at one of the goals. Returns
  /// nullopt if there is none, or if the goal has moved far.
  virtual std::optional<Path> rejoin(StateView start, const Path& goals, Context context) const;
  virtual double cost_of(const Path& path, Context context) const;
  /// Returns a new, sound path, changed so that it is easier to keep to.
  virtual Path prepared(Path path, Context /*context*/) const { return path; }
  /// Tells whether a path is well formed, can be driven, and is free. It does not throw.
  bool is_sound(const Path& path, Context context) const;

 protected:
  /// Returns the distance between two states, the short way round.
  double apart(StateView one, StateView other) const {
    return motions_.space().distance(one, motions_.space().unwrap(other, one));
  }
  /// Returns the goal that is nearest to the last path's end, unless that is far for so long a
  /// path.
  std::optional<State> goal_near_end(const Path& goals) const;

  paths::Motions motions_;
  Path last_;

 private:
  /// Adds the robot's own motion to a state, and returns false if it has none.
  bool extend(Path& path, StateView to) const;

  std::shared_ptr<const Steering> steering_;
};

}  // namespace vernier::keep_path
