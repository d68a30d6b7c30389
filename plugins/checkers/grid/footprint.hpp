// Proves that a polygon stays clear of every solid cell, as it moves and turns.
//
// A cell cannot get inside the polygon without meeting its outline, so the inside is tested only
// where a path starts. A motion is halved until the clearance map shows that each part of it is
// clear. Where that fails for a short part, each side is halved into stretches likewise. All
// that a stretch sweeps lies in the convex hull of its two ends' first and last places, grown by
// how far their arcs bulge from their chords. If that hull meets a solid cell, it is halved too.
#pragma once

#include <optional>
#include <unordered_set>
#include <vernier/checker.hpp>
#include <vernier/vehicle.hpp>

#include "checkers/grid/clearance_map.hpp"

namespace vernier::grid_checker {

class Footprint {
 public:
  /// A state whose yaw exceeds this many radians counts as blocked, which bounds the work of one
  /// motion.
  static constexpr double largest_yaw = 1e5;

  /// Returns the range, in cells, that a clearance map needs for quick proofs.
  static double useful_range(plane::Polygon corners, const Frame& frame);

  /// The clearance map must outlive the footprint.
  Footprint(std::vector<Point> corners, bool steers, const ClearanceMap& clearance);

  /// Lets the polygon pass over a cell of the map. Returns false if it could already.
  bool excuse(Cell cell) { return excused_.insert(frame_.index(cell)).second; }
  /// Lets the polygon pass over the map's edge within a distance of a point.
  void excuse_edge_near(Point position, double distance) {
    excused_about_ = frame_.to_grid(position);
    edge_range_ = distance;
  }
  /// Lets it pass over every cell there too. The two must be given the same point.
  void excuse_near(Point position, double distance) {
    excuse_edge_near(position, distance);
    excused_range_ = distance;
  }
  /// Lets the polygon pass over the cells that another may.
  void excuse_as(const Footprint& other) {
    excused_ = other.excused_;
    excused_about_ = other.excused_about_;
    edge_range_ = other.edge_range_;
  }

  /// Returns a solid cell that the polygon touches in a state, if there is one. It may be off the
  /// map.
  std::optional<Cell> touched_cell(StateView state) const;
  /// Every state must have its x and y on the map.
  std::optional<Contact> first_contact(States path) const;
  /// Returns whether the polygon is free wherever x, y and yaw each differ from those of a straight
  /// motion by at most `radius`. The motion's x and y must be on the map.
  bool is_tube_free(StateView from, StateView to, double radius) const;

 private:
  /// A placement is a pose, written as the map from the robot's coordinates to the grid's.
  struct Placement {
    Point origin;
    Point ahead;
    Point left;

    Point operator()(Point own) const;
  };
  /// A stretch is a piece of the outline, in the robot's coordinates.
  struct Stretch {
    Point from;
    Point to;
  };
  class Sweep;

  bool is_solid(Cell cell) const { return clearance_->is_solid(cell) && !is_excused(cell); }
  bool is_excused(Cell cell) const {
    const bool is_on_map = frame_.contains(cell);
    const double range = is_on_map ? excused_range_ : edge_range_;
    return (is_on_map && !excused_.empty() && excused_.contains(frame_.index(cell))) ||
           (range > 0 && frame_.length(excused_about_, centre(cell)) < range);
  }
  Placement place(Point position, double yaw) const;
  Point to_cells(Point position) const;
  std::optional<Cell> cell_inside(const Placement& placement) const;

  std::vector<Point> corners_;
  std::vector<Stretch> sides_;
  bool steers_;
  Frame frame_;
  /// A unit of length spans at most this many cells, along any direction.
  double scale_;
  /// This is the radius of the circle that holds the polygon, in cells.
  double radius_;
  const ClearanceMap* clearance_;
  std::unordered_set<std::size_t> excused_;
  GridPoint excused_about_{};
  double excused_range_ = 0;
  double edge_range_ = 0;
};

}  // namespace vernier::grid_checker
