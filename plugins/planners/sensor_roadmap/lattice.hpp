// On this fine lattice, scans are turned into the robot's configuration space.
//
// Its squares are called sites, because a cell is the paper's name for the region around a node.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>
#include <vernier/frame.hpp>

#include "lib/geometry/cell_box.hpp"

namespace vernier::sensor_roadmap {

using geometry::grown;
using Site = vernier::Cell;

inline constexpr double full_turn = 2 * std::numbers::pi;

inline Site site_of(GridPoint point) {
  return {static_cast<int>(std::floor(point.x)), static_cast<int>(std::floor(point.y))};
}

inline bool holds(Box box, Site site) {
  return site.x >= box.x0 && site.x < box.x1 && site.y >= box.y0 && site.y < box.y1;
}
inline Box box_around(Site site, int reach) {
  return grown({site.x, site.y, site.x + 1, site.y + 1}, reach);
}
/// Returns the smallest box that holds both boxes.
inline Box joined(Box a, Box b) {
  if (is_empty(a) || is_empty(b)) return is_empty(a) ? b : a;
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}

/// Cells are measured in the shorter side of a site, and must reach past the longer.
inline bool has_usable_sites(const Frame& frame) {
  constexpr double most_oblong = 32;
  const double ratio = frame.cell_width() / frame.cell_height();
  return ratio <= most_oblong && ratio >= 1 / most_oblong;
}

/// The work of a step grows with the cube of the robot's radius in sites.
inline constexpr int widest_robot_in_sites = 256;

/// A Footprint holds the sites whose centres lie within a radius of one site's centre.
class Footprint {
 public:
  Footprint(const Frame& frame, double radius) {
    const double limit = radius * (1 + 1e-9);
    for (int row = 0; row * frame.cell_height() <= limit; ++row) {
      const double rise = row * frame.cell_height();
      const double run = std::sqrt(limit * limit - rise * rise);
      half_widths_.push_back(static_cast<int>(run / frame.cell_width()));
    }
  }

  int half_height() const { return static_cast<int>(half_widths_.size()) - 1; }
  int half_width(int row) const { return half_widths_[static_cast<std::size_t>(std::abs(row))]; }
  int reach() const { return std::max(half_height(), half_width(0)); }

 private:
  std::vector<int> half_widths_;
};

struct Lattice {
  /// Without `is_exact` a return and the robot's centre may each lie anywhere in their sites, so
  /// the footprint is wider by a site's diagonal.
  Lattice(const Frame& sites, bool exact, double robot_radius)
      : frame(sites),
        is_exact(exact),
        footprint(frame, robot_radius + (exact ? 0 : frame.length({0, 0}, {1, 1}))),
        body(frame, std::max(0.0, robot_radius - frame.length({0, 0}, {1, 1}) / 2)) {}

  /// Returns the length of a site's shorter side.
  double step() const { return std::min(frame.cell_width(), frame.cell_height()); }
  double diagonal() const { return frame.length({0, 0}, {1, 1}); }
  /// Returns a motion of unit length, at an angle to the lattice's rows.
  GridPoint direction(double angle) const {
    return {std::cos(angle) / frame.cell_width(), std::sin(angle) / frame.cell_height()};
  }

  Frame frame;
  /// If true, the sites are a simulated world's cells, so each is wholly free or wholly blocked.
  bool is_exact;
  Footprint footprint;
  /// The robot covers the centres of these sites, wherever it is in its own.
  Footprint body;
};

/// Returns the angle of a segment to the lattice's rows, in radians.
inline double angle_of(const Frame& frame, GridPoint from, GridPoint to) {
  return std::atan2((to.y - from.y) * frame.cell_height(), (to.x - from.x) * frame.cell_width());
}

inline GridPoint along(GridPoint from, GridPoint direction, double length) {
  return {from.x + length * direction.x, from.y + length * direction.y};
}

/// Returns a copy of the point just inside each site that holds or borders it.
inline std::vector<GridPoint> just_inside(GridPoint point) {
  constexpr double nudge = 1e-6;
  const auto sides = [](double at) {
    const double line = std::rint(at);
    return std::abs(at - line) < nudge ? std::vector{line + nudge, line - nudge} : std::vector{at};
  };
  std::vector<GridPoint> points;
  for (const double y : sides(point.y)) {
    for (const double x : sides(point.x)) points.push_back({x, y});
  }
  return points;
}

/// Calls `enter(site, from, to)` for each site that a ray crosses, with the lengths between which
/// it does, until the ray has run `length` or meets a site for which `is_open(site)` is false. A
/// site whose corner the ray grazes is met too. Returns how far the ray got.
template <class IsOpen, class Enter>
double walk(GridPoint from, GridPoint direction, double length, IsOpen is_open, Enter enter) {
  constexpr double graze = 1e-4;
  constexpr double least_speed = 1e-30;
  const double speed_x = std::max(std::abs(direction.x), least_speed);
  const double speed_y = std::max(std::abs(direction.y), least_speed);
  const double period_x = 1 / speed_x;
  const double period_y = 1 / speed_y;
  const double near_tie = graze * (period_x + period_y);
  const int step_x = direction.x < 0 ? -1 : 1;
  const int step_y = direction.y < 0 ? -1 : 1;

  Site site = site_of(from);
  double exit_x = (step_x > 0 ? site.x + 1 - from.x : from.x - site.x) * period_x;
  double exit_y = (step_y > 0 ? site.y + 1 - from.y : from.y - site.y) * period_y;
  for (double done = 0;;) {
    if (!is_open(site)) return done;
    const double exit = std::min({exit_x, exit_y, length});
    enter(site, done, exit);
    done = exit;
    if (done == length) return length;
    if (std::abs(exit_x - exit_y) < near_tie &&
        !(is_open({site.x + step_x, site.y}) && is_open({site.x, site.y + step_y}))) {
      return done;
    }
    if (exit_x < exit_y) {
      site.x += step_x;
      exit_x += period_x;
    } else {
      site.y += step_y;
      exit_y += period_y;
    }
  }
}

/// Tells whether a segment meets open sites only.
template <class IsOpen>
bool is_passable(GridPoint from, GridPoint to, IsOpen is_open) {
  return walk(from, {to.x - from.x, to.y - from.y}, 1, is_open, [](Site, double, double) {}) == 1;
}

}  // namespace vernier::sensor_roadmap
