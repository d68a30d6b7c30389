// Which points of a map a robot can reach: for a goal's tolerance, and for a start in the
// inflation.
#pragma once

#include <optional>
#include <vernier/block_causes.hpp>
#include <vernier/detail/region_labels.hpp>

namespace vernier::host {

/// The connected regions of a grid, which must outlive this and stay as it is.
class Reach {
 public:
  explicit Reach(const GridView& grid);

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

/// The centre of the nearest cell that is free on `inflated` and can be reached in a straight line
/// which enters no blocked cell of `map` and comes no nearer to an obstacle than the start is.
/// `causes` may be null.
std::optional<Point> find_way_out(const GridView& map, const BlockCauses* causes,
                                  const GridView& inflated, Point start, double radius);

}  // namespace vernier::host
