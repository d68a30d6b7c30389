// The way out for a robot that starts in the inflation.
#pragma once

#include <functional>
#include <optional>
#include <vector>
#include <vernier/block_causes.hpp>

namespace vernier::escape {

/// A short, straight motion to the centre of a free cell. It enters no cell that the map itself
/// blocks. It comes no nearer to an obstacle than the start is, and does not lose again the room
/// that it gains.
class Escape {
 public:
  /// `causes` may be null. The cells of both grids must outlive this.
  Escape(const GridView& map, const BlockCauses* causes, const GridView& inflated, Point start,
         double radius);

  /// Returns the nearest end of such a motion that `is_wanted` accepts.
  std::optional<Point> find_end(const std::function<bool(Point)>& is_wanted = {}) const;

 private:
  /// A map without the inflation that a costmap brings with it.
  struct BareMap {
    float cost(Cell cell) const;
    BlockCause cause(Cell cell) const;

    Frame frame;
    GridView map;
    const BlockCauses* causes;
  };

  void find_obstacles(Box box);
  double clearance_at(GridPoint point) const;
  bool leads_away(GridPoint to) const;

  BareMap bare_;
  GridView inflated_;
  GridPoint from_;
  double longest_ = 0;
  /// More clearance than this is of no account.
  double enough_ = 0;
  std::vector<Cell> obstacles_;
};

}  // namespace vernier::escape
