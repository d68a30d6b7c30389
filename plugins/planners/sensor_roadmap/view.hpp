// A View holds what the scans from one spot show, in the workspace and in configuration space.
#pragma once

#include <optional>
#include <vector>
#include <vernier/sensor.hpp>

#include "bitmap.hpp"
#include "gaze.hpp"

namespace vernier::sensor_roadmap {

/// A Sighting is one scan, in the workspace. A site that is in none of its sets is unknown.
struct Sighting {
  /// Sites count as free or blocked only if an error of four standard deviations cannot change it.
  Bitmap free;
  Bitmap blocked;
  /// Holds the blocked sites, and the sites that are only likely to be blocked.
  Bitmap suspect;
  /// Holds the sites where the whole robot fits. It is empty in an exact world.
  Bitmap clear;
  /// Holds the sites where something that moves was seen from the last spot. It may be gone by now.
  Bitmap lapsed;
  bool is_noisy = false;
};

/// The paper's rules work in configuration space, so the free space is shrunk by the robot. A site
/// is clear when all of the robot's footprint there has been seen to be free. The robot moves
/// through clear sites only, and that alone is what keeps it from touching anything.
class View {
 public:
  /// The scan gives only the spot and the sensor's reach. Outside an exact world, the view begins
  /// with what `earlier` knew to be free, which covers the robot's blind sides. That may be null.
  View(const Lattice& lattice, const Scan& scan, const View* earlier = nullptr);

  /// Adds a scan from the same spot, or from within a few sites of it. Outside an exact world,
  /// things may move, so it replaces all that was known in its field of view.
  Sighting add(const Scan& scan);
  const Gaze& gaze() const { return gaze_; }
  /// In an exact world, the robot always looks all round before it decides anything.
  bool has_seen_all_round() const { return lattice_->is_exact || !gaze_.turn_to_complete(); }
  /// Tells whether anything has been seen to move into free space, from this spot.
  bool has_movers() const { return movers_.any(); }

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
  /// Returns the bearing of a point.
  double bearing_of(GridPoint point) const;
  /// Returns the turn that would show more of a site's footprint, if the robot has not looked
  /// there.
  std::optional<double> turn_to_decide(Site site) const;
  /// For a robot with no footing: returns the centre of a clear site close by, on the way to which
  /// it comes no nearer to whatever is too near.
  std::optional<GridPoint> nearest_footing() const;

 private:
  void merge_exact(Sighting& sighting);
  void merge_real(Sighting& sighting, const Bitmap& in_view);
  bool is_edge_on(Site site) const;
  Bitmap edge_on_surfaces(const Bitmap& seen_free) const;
  void note_movers(Sighting& sighting, const Bitmap& in_view);
  template <class Visit>
  void for_each_unfree_site(Site middle, Visit visit) const;

  const Lattice* lattice_;
  GridPoint position_;
  GridPoint origin_;
  double reach_;
  Bitmap free_;
  Bitmap clear_;
  /// These hold the returns that have appeared in free space, from this spot and from the last.
  Bitmap movers_;
  Bitmap earlier_movers_;
  /// Holds the sure returns that no scan has seen through since.
  Bitmap surfaces_;
  Gaze gaze_;
};

}  // namespace vernier::sensor_roadmap
