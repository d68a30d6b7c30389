// Measures how near a disc or a polygon is to the blocked cells of a map.
//
// A map has no bodies, so a pair is the robot and the nearest cell on one of its sides. A corridor
// gives two pairs, whose directions are opposite.
#pragma once

#include <vernier/distances.hpp>

#include "lib/inflation/inflated_grid.hpp"

namespace vernier::grid_checker {

using namespace inflation;

class NearCells {
 public:
  /// The grid must outlive this object. A disc has no corners, and a polygon no radius.
  NearCells(const InflatedGrid& grid, std::vector<Point> corners, double radius)
      : grid_(grid), corners_(std::move(corners)), radius_(radius) {}

  /// Answers as Distances::nearest_pairs does.
  std::vector<NearPair> find(States states, const DistanceRequest& request, Context context) const;

 private:
  /// A Gap lies between the robot's core, which is its centre or its polygon, and one cell. Its
  /// points are lengths along the map's axes, from the map's origin.
  struct Gap {
    double width;
    Point on_core;
    Point on_cell;
  };

  /// Returns the gaps that are narrower than a range, the narrowest of each side, in order.
  std::vector<Gap> gaps_within(std::span<const Point> core, double range) const;
  Gap gap_to(std::span<const Point> core, Cell cell) const;
  NearPair describe(const Gap& gap, Point centre) const;

  const InflatedGrid& grid_;
  std::vector<Point> corners_;
  double radius_;
};

}  // namespace vernier::grid_checker
