// Which points of a map a robot can reach.
#pragma once

#include <optional>
#include <vernier/detail/region_labels.hpp>

namespace vernier::host {

/// The connected regions of a grid, which must outlive this and stay as it is.
class Regions {
 public:
  explicit Regions(const GridView& grid);

  /// Nothing for a point that is not free.
  std::optional<std::uint32_t> region_at(Point point) const;
  /// False too if either is not free.
  bool connects(Point start, Point goal) const;
  /// The goal itself, or else the nearest point within the tolerance that is connected to the
  /// start.
  std::optional<Point> nearest(Point start, Point goal, double tolerance) const;

 private:
  GridView grid_;
  detail::RegionLabels labels_;
};

}  // namespace vernier::host
