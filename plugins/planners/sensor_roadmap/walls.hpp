// Walls holds the obstacles that scans have shown so far.
#pragma once

#include "view.hpp"

namespace vernier::sensor_roadmap {

/// A site is closed when the robot would touch a known obstacle there, and open otherwise. So what
/// has never been seen is open.
class Walls {
 public:
  Walls(const Lattice& lattice, Layer obstacles);

  /// Adds obstacles, and forgets those that are seen to be gone. Returns true if there was one
  /// where the robot now fits, which noise cannot explain: something has moved.
  bool update(const Bitmap& blocked, const Sighting& sighting);
  void forget(const Bitmap& obstacles);
  /// Closes a site that the robot stood beside and yet could not see to be clear.
  void give_up(Site site);
  /// Lets such sites open again, when they are next in sight.
  void forgive() { given_up_ = {}; }

  const Layer& obstacles() const { return obstacles_; }
  const Layer& closed() const { return closed_; }
  bool is_open(Site site) const { return lattice_->frame.contains(site) && !closed_[site]; }
  bool is_open(GridPoint from, GridPoint to) const {
    return is_passable(from, to, [&](Site site) { return is_open(site); });
  }

 private:
  void close_around_obstacles(Box box);

  const Lattice* lattice_;
  Layer obstacles_;
  Layer given_up_;
  Layer closed_;
};

}  // namespace vernier::sensor_roadmap
