// Exact inflation of obstacles by a disc, in time that is linear in the cells whatever the radius.
#pragma once

#include <vector>
#include <vernier/grid.hpp>

namespace vernier::grid_checker {

inline std::size_t cells_in(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}

/// Blocks each cell whose centre is within the radius of a blocked cell's centre.
class Inflation {
 public:
  Inflation(const Frame& frame, double radius);

  /// False for a radius shorter than a cell's sides.
  bool inflates() const { return reach_x() > 0 || reach_y() > 0; }
  /// The cells that those of a box can block, which are also those that can block them.
  Box around(Box box) const;
  /// Writes a box of the inflated map, row by row. It reads only the cells around that box.
  void read(const Grid& map, Box box, float* out) const;

 private:
  int reach_x() const { return half_widths_.front(); }
  int reach_y() const { return static_cast<int>(half_widths_.size()) - 2; }
  void read_strip(const Grid& map, Box box, float* out) const;

  Box bounds_;
  /// How many cells the disc covers to each side, by rows from its centre; -1 for one row past it.
  std::vector<int> half_widths_;
};

}  // namespace vernier::grid_checker
