// What the scans from one spot show, in the workspace and in configuration space.
#pragma once

#include <optional>
#include <vector>
#include <vernier/sensor.hpp>

#include "bitmap.hpp"

namespace vernier::sensor_roadmap {

/// One scan, in the workspace. A site that is in none of the sets is unknown.
struct Sighting {
  /// Free, even if the ranges are out by four standard deviations.
  Bitmap free;
  /// Blocked, by the same standard.
  Bitmap blocked;
  /// These, and the sites that are only likely to be blocked.
  Bitmap suspect;
  bool is_noisy = false;
};

/// The paper's rules work in configuration space, so the free space is shrunk by the robot. A site
/// is clear when all of the robot's footprint there has been seen to be free. The robot moves
/// through clear sites only, and that alone is what keeps it from touching anything.
class View {
 public:
  /// Nothing is seen yet. The scan gives the spot and the sensor's reach.
  View(const Lattice& lattice, const Scan& scan);

  /// Adds a scan from the same spot, or from within a few sites of it.
  Sighting add(const Scan& scan);
  /// How many times the scans so far have gone all round, if the robot turned by `next_turn`.
  int looks_round() const;
  /// The turn that brings what the last scan was blind to into view, in radians.
  double next_turn() const { return next_turn_; }

  const Lattice& lattice() const { return *lattice_; }
  /// Where the last scan was taken.
  GridPoint position() const { return position_; }
  /// How far from there a site can be clear.
  double reach() const { return reach_; }

  bool is_clear(Site site) const { return clear_[site]; }
  /// Whether the robot's own site is clear. What follows holds only if it is.
  bool has_footing() const { return is_clear(site_of(origin_)); }
  /// The position, moved off the border between two sites.
  GridPoint origin() const { return origin_; }
  /// From the centre of the robot's site to that of the nearest one that is not clear.
  double clearance() const;
  /// Whether the robot can drive straight to a point.
  bool can_reach(GridPoint point) const;
  /// The centre of the nearest clear site within a few, for a robot that has no footing.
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
