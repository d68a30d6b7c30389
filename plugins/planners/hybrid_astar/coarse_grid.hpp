// CoarseGrid divides the map into squares of several cells, to estimate the cost to the goal.
#pragma once

#include <memory>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::hybrid_astar {

/// A square is blocked only if all its cells are, and two squares are joined if any of their cells
/// are. So whatever the map connects stays connected. Blocked squares surround the grid.
class CoarseGrid {
 public:
  using Index = std::uint32_t;

  /// A square is about `length` wide.
  CoarseGrid(std::shared_ptr<const Grid> grid, double length);

  /// Catches up with the grid's changes.
  void update();

  std::size_t size() const { return costs_.size(); }
  /// Returns the step in the index from one row to the next.
  Index stride() const { return stride_; }
  /// Returns the lengths of a square's sides.
  Point extent() const { return {side_ * grid_->frame().step_x, side_ * grid_->frame().step_y}; }
  float cost(Index square) const { return costs_[square]; }
  /// Tells whether a free cell of the square touches a free cell of the next. Axis 0 is x, 1 is y.
  bool joins_next(Index square, int axis) const { return (links_[square] >> axis & 1) != 0; }
  float least_cost() const { return grid_->state().min_cost; }

  /// Converts grid coordinates to units of squares.
  Point locate(Point cells) const { return {cells.x / side_ + 1, cells.y / side_ + 1}; }
  Index square_at(Point located) const {
    return static_cast<Index>(located.y) * stride_ + static_cast<Index>(located.x);
  }
  Point centre_of(Index square) const {
    const Index row = square / stride_;
    return {square - row * stride_ + 0.5, row + 0.5};
  }

 private:
  void refresh(Box cells);

  std::shared_ptr<const Grid> grid_;
  /// A square is this many cells wide.
  int side_;
  Index stride_;
  std::uint64_t revision_;
  std::vector<float> costs_;
  /// Each square has a bit for each axis, which `joins_next` reads.
  std::vector<std::uint8_t> links_;
};

}  // namespace vernier::hybrid_astar
