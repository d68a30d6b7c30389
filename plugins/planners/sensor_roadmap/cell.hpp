// A cell is the free region around a node, as in section IV-A of the paper.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "view.hpp"

namespace vernier::sensor_roadmap {

/// These are R_th, R_min and R_max, with the paper's values in metres.
struct CellLimits {
  double threshold = 0.02;
  double min_radius = 0.4;
  double max_radius = 2;
};

/// Applies equations 6 to 8 to the distances D to obstacles, in evenly spaced directions.
double cell_radius(std::span<const double> distances, const CellLimits& limits);

/// A CellOutline is what a node keeps of its cell.
struct CellOutline {
  static constexpr std::size_t sectors = 64;

  double reach(std::size_t sector) const { return radius * percent[sector] / 100; }
  /// Tests the point at a distance from the node, and at an angle in radians to the lattice's rows.
  bool contains(double distance, double angle) const;

  /// The radius is zero until the node is visited.
  double radius = 0;
  /// Holds each sector's least reach in percent of the radius, anticlockwise from the rows.
  std::array<std::uint8_t, sectors> percent{};
};

/// A Cell holds the points within its radius that the robot can drive straight to (equation 1).
class Cell {
 public:
  /// The view must have footing, and must outlive the cell.
  Cell(const View& view, CellLimits limits);

  const View& view() const { return *view_; }
  double radius() const { return radius_; }
  /// Returns min(D, R) along evenly spaced rays, which are close enough together to miss no site.
  std::span<const double> reaches() const { return reaches_; }
  /// Returns the point just short of where a ray ends.
  GridPoint boundary(std::size_t ray) const;
  bool contains(GridPoint point) const;
  CellOutline outline() const;

  const Bitmap& sites() const { return sites_; }
  /// Returns a point that the robot can drive straight to in each site, except sites deep inside
  /// the cell. The points are in order round the cell.
  std::span<const GridPoint> points() const { return points_; }

 private:
  const View* view_;
  double radius_;
  std::vector<double> reaches_;
  Bitmap sites_;
  std::vector<GridPoint> points_;
};

}  // namespace vernier::sensor_roadmap
