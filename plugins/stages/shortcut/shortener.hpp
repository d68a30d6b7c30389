// Makes a path cheaper by replacing stretches of it with straight motions.
#pragma once

#include <random>

#include "common/motions/motions.hpp"

namespace vernier::shortcut {

/// After every step the path is proved free and no costlier, so it can stop at any moment.
class Shortener {
 public:
  Shortener(const Motions& motions, const Path& path, Context context);

  /// Joins each waypoint to the farthest one that it can.
  void drop_waypoints();
  /// Replaces each corner with a chord across it, which pulls the path taut around obstacles.
  void cut_corners();
  /// Tries a chord between two random places.
  void try_random_chord();

  Path path() const { return path_through(points_); }

 private:
  /// `fraction` of the way from waypoint `segment` to the next.
  struct Place {
    std::size_t segment;
    double fraction;
  };

  bool try_chord(Place from, Place to);
  Place random_place();

  const Motions& motions_;
  Context context_;
  Waypoints points_;
  /// A smaller gain is not worth another waypoint.
  double least_gain_;
  std::mt19937_64 random_;
};

}  // namespace vernier::shortcut
