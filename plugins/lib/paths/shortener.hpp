// Makes a path cheaper by replacing stretches of it with straight motions.
#pragma once

#include <random>

#include "lib/paths/motions.hpp"

namespace vernier::paths {

/// After every step the path is no costlier.
///
/// For an arm, proofs cost far more than samples, and most changes are soon replaced by better
/// ones. So it begins lazy: it only samples each change, and its path is proved by prove().
class Shortener {
 public:
  Shortener(const Motions& motions, const Path& path, Context context);

  /// Proves the path. If that fails, it goes back to the last path that was proved, and returns
  /// false. From then on each change is proved as it is made.
  bool prove();

  /// Takes a few rounds of the three steps below.
  void pull_taut();
  /// Joins each waypoint to the farthest one that it can.
  void drop_waypoints();
  /// Replaces each corner with a chord across it, which pulls the path taut around obstacles.
  void cut_corners();
  /// Makes partial shortcuts. Each moves one joint of a waypoint to where a straight motion between
  /// its neighbours has it. An obstacle seldom holds back every joint.
  void straighten_joints();
  /// That takes many tries, which only a screening makes cheap, and it would break a constraint.
  bool can_straighten_joints() const { return screening_ && !motions_.is_constrained(); }
  /// Tries a chord between two random places.
  void try_random_chord();

  Path path() const { return path_through(points_); }

 private:
  /// A place lies `fraction` of the way from waypoint `segment` to the next.
  struct Place {
    std::size_t segment;
    double fraction;
  };

  bool passes(const Waypoints& points);
  bool try_chord(Place from, Place to);
  Place random_place();

  const Motions& motions_;
  std::optional<Screening> screening_;
  bool is_lazy_;
  Context context_;
  Waypoints points_;
  Waypoints proved_;
  /// A smaller gain is not worth another waypoint.
  double least_gain_;
  std::mt19937_64 random_;
};

}  // namespace vernier::paths
