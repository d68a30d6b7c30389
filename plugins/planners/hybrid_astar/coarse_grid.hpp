// CoarseGrid divides the map into squares of several cells, to estimate the cost to the goal.
#pragma once

#include <memory>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::hybrid_astar {

/// A square is blocked only if all its cells are. Blocked squares surround the grid.
///
/// A thin barrier, such as a door that is just too narrow, may cut a square in two. So there are
/// two kinds of link between squares. Loose links join any free cells, and never lose a way. Strict
/// links join only the largest piece of each square, and never invent one.
class CoarseGrid {
 public:
  using Index = std::uint32_t;
  enum class Links { loose, strict };

  /// `room` says which cells are free, and `prices` what they cost. A square is about `length`
  /// wide.
  CoarseGrid(std::shared_ptr<const Grid> room, std::shared_ptr<const Grid> prices, double length);

  /// Catches up with the grids' changes, and lifts all tolls.
  void update();
  /// Makes a square dearer, until the next update.
  void add_toll(Index square, float cost);

  std::size_t size() const { return costs_.size(); }
  /// Returns the step in the index from one row to the next.
  Index stride() const { return stride_; }
  /// Returns the lengths of a square's sides.
  Point extent() const { return {side_ * room_->frame().step_x, side_ * room_->frame().step_y}; }
  float cost(Index square) const { return costs_[square]; }
  /// Tells whether a square is linked to the next. Axis 0 is x, and 1 is y.
  bool joins_next(Index square, int axis, Links links) const {
    return (links_[square] & bit_of(axis, links)) != 0;
  }
  float least_cost() const { return prices_->state().min_cost; }

  /// Converts grid coordinates to units of squares. A point off the map goes to its edge.
  Point locate(Point cells) const {
    return {std::clamp(cells.x, 0.0, far_corner_.x) / side_ + 1,
            std::clamp(cells.y, 0.0, far_corner_.y) / side_ + 1};
  }
  /// Returns a point in grid coordinates, or if it is blocked, the centre of a free cell beside it.
  Point free_point_near(Point cells) const;
  Index square_at(Point located) const {
    return static_cast<Index>(located.y) * stride_ + static_cast<Index>(located.x);
  }
  Point centre_of(Index square) const {
    const Index row = square / stride_;
    return {square - row * stride_ + 0.5, row + 0.5};
  }

 private:
  static int bit_of(int axis, Links links) { return 1 << (2 * static_cast<int>(links) + axis); }
  void refresh(Box cells);
  /// Returns the cost of a square, and sets `is_main_` for its cells.
  float survey(const GridView& room, const GridView& prices, Box square);
  void keep_largest_piece(const Frame& frame, Box square);
  std::uint8_t links_of(const GridView& room, Box square) const;

  std::shared_ptr<const Grid> room_;
  std::shared_ptr<const Grid> prices_;
  /// A square is this many cells wide.
  int side_;
  Index stride_;
  Point far_corner_;
  std::uint64_t room_revision_;
  std::uint64_t prices_revision_;
  std::vector<float> costs_;
  /// Each square has a bit for each axis and each kind of link.
  std::vector<std::uint8_t> links_;
  /// Each cell has 1 if it is in the largest piece of its square, and otherwise 0.
  std::vector<std::uint8_t> is_main_;
  /// These are the costs that tolls have replaced, the oldest first.
  std::vector<std::pair<Index, float>> untolled_;
};

}  // namespace vernier::hybrid_astar
