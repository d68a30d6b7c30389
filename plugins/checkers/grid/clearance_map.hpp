// How far each cell is from the nearest that no part of a robot may touch.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>
#include <vernier/block_causes.hpp>

#include "lib/geometry/plane/polygon.hpp"

namespace vernier::grid_checker {

/// A cell is solid if it is blocked or off the map. A costmap's own inflation is not: that keeps
/// out only the robot's centre. Points and distances are in grid coordinates.
class ClearanceMap {
 public:
  /// `causes` may be null. Clearances are measured up to about `range` cells.
  ClearanceMap(std::shared_ptr<const Grid> map, std::shared_ptr<const BlockCauses> causes,
               double range);

  /// Measures again around the map's changes.
  void follow_map();

  const Frame& frame() const { return frame_; }
  bool is_solid(Cell cell) const { return !frame_.contains(cell) || at(cell) == solid; }
  /// Returns how many cells to each side of one on the map are surely not solid.
  int room_beside(Cell cell) const {
    return static_cast<int>(std::sqrt(std::max<float>(at(cell), 0)));
  }
  /// Returns true only if no solid cell is within a distance of a point.
  bool has_room(Point point, double distance) const {
    if (!(point.x >= 0 && point.y >= 0 && point.x < frame_.width && point.y < frame_.height))
      return false;
    return at({static_cast<int>(point.x), static_cast<int>(point.y)}) > distance * distance;
  }

 private:
  static constexpr std::int16_t solid = -1;

  std::int16_t at(Cell cell) const { return squares_[frame_.index(cell)]; }
  Box around(Box box) const;
  std::vector<std::int16_t> row_gaps(Box window) const;
  void measure(Box box);

  std::shared_ptr<const Grid> map_;
  std::shared_ptr<const BlockCauses> causes_;
  Frame frame_;
  int range_;
  std::uint64_t revision_;
  /// Each cell holds the squared distance between its nearest point and a solid cell's, up to the
  /// square of the range.
  std::vector<std::int16_t> squares_;
};

}  // namespace vernier::grid_checker
