// A View holds what the scans from one spot show, in the workspace and in configuration space.
#pragma once

#include <optional>
#include <vector>
#include <vernier/sensor.hpp>

#include "bitmap.hpp"

namespace vernier::sensor_roadmap {

/// A Sighting is one scan, in the workspace. A site that is in none of its sets is unknown.
struct Sighting {
  /// Sites count as free or blocked only if an error of four standard deviations cannot change it.
  Bitmap free;
  Bitmap blocked;
  /// Holds the blocked sites, and the sites that are only likely to be blocked.
  Bitmap suspect;
  bool is_noisy = false;
};

/// The paper's rules work in configuration space, so the free space is shrunk by the robot. A site
/// is clear when all of the robot's footprint there has been seen to be free. The robot moves
/// through clear sites only, and that alone is what keeps it from touching anything.
class View {
 public:
  /// Makes an empty view. The scan gives only the spot and the sensor's reach.
  View(const Lattice& lattice, const Scan& scan);

  /// Adds a scan from the same spot, or from within a few sites of it.
  Sighting add(const Scan& scan);
  /// Counts the full turns that the scans have covered, if the robot turned by `next_turn`.
  int looks_round() const;
  /// Returns the turn, in radians, that brings the last scan's blind sector into view.
  double next_turn() const { return next_turn_; }

  const Lattice& lattice() const { return *lattice_; }
  /// Returns where the last scan was taken.
  GridPoint position() const { return position_; }
  /// Returns the greatest distance from `position` at which a site can be clear.
  double reach() const { return reach_; }

  bool is_clear(Site site) const { return clear_[site]; }
  /// Tells whether the robot's own site is clear. The next three functions require that it is.
  bool has_footing() const { return is_clear(site_of(origin_)); }
  /// Returns the position, moved off the border between two sites.
  GridPoint origin() const { return origin_; }
  /// Returns the distance from the robot's site to the nearest site that is not clear.
  double clearance() const;
  /// Tells whether the robot can drive straight to a point.
  bool can_reach(GridPoint point) const;
  /// Returns the centre of the nearest clear site within three sites, for a robot with no footing.
  std::optional<GridPoint> nearest_footing() const;

 private:
  void count_sweep(double sweep);

  const Lattice* lattice_;
  GridPoint position_;
  GridPoint origin_;
  double reach_;
  Bitmap free_;
  Bitmap clear_;
  double turned_ = 0;
  double next_turn_ = 0;
};

}  // namespace vernier::sensor_roadmap
