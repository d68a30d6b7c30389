// Makes a path cheaper by replacing stretches of it with straight motions.
#pragma once

#include <unordered_set>

#include "lib/base/random.hpp"
#include "lib/paths/motions.hpp"

namespace vernier::paths {

/// Whenever its path is proved, it is no costlier than before.
///
/// For an arm, proofs cost far more than samples, and most changes are soon replaced by better
/// ones. So it begins lazy: it tests only a few samples of each change, and prove() does the rest.
class Shortener {
 public:
  Shortener(const Motions& motions, const Path& path, Context context);

  /// Proves the path, and mends the places where it grazes an obstacle. If that fails, it goes back
  /// to the last path that was proved, and returns false. From then on each change is proved as it
  /// is made.
  bool prove();

  /// Drops waypoints, cuts corners and straightens joints, for a few rounds or until that gains
  /// little.
  void pull_taut();
  /// Joins each waypoint to the farthest one that it can.
  void drop_waypoints();
  /// Tries a chord between two random places.
  void try_random_chord();

  const Path& path() const { return path_; }

 private:
  /// A place lies `fraction` of the way from waypoint `segment` to the next.
  struct Place {
    std::size_t segment;
    double fraction;
  };

  /// Replaces each corner with a chord across it, which pulls the path taut around obstacles.
  void cut_corners();
  /// Makes partial shortcuts. Each moves one joint of one or two waypoints `together`, to where a
  /// straight motion between their neighbours has it. An obstacle seldom holds back every joint.
  void straighten_joints(std::size_t together);
  /// At most two waypoints may lie between `first` and `last`.
  void straighten_joint(std::size_t first, std::size_t last, std::size_t joint);
  /// That takes many tries, which only a screening makes cheap, and it would break a constraint.
  bool can_straighten_joints() const { return screening_ && !motions_.is_constrained(); }

  bool passes(States states);
  bool can_join(std::size_t from, std::size_t to);
  bool try_chord(Place from, Place to, double least_gain);
  Place random_place();

  const Motions& motions_;
  std::optional<Screening> screening_;
  bool is_lazy_;
  Context context_;
  Path path_;
  Path proved_;
  /// A smaller gain is not worth another waypoint.
  double least_gain_;
  /// This holds a hash of the ends of each motion between two waypoints that was found blocked.
  std::unordered_set<std::uint64_t> blocked_joins_;
  std::size_t tests_ = 0;
  bool is_stopped_ = false;
  std::size_t random_chords_ = 0;
  base::QuickRandom random_;
  /// This is scratch space for the states of a change.
  Path change_;
};

}  // namespace vernier::paths
