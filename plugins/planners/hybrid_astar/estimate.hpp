// The cost from any place to the nearest of some targets, for a point that ignores its heading.
//
// It is an A* on the coarse grid, from the targets towards the place where the questions begin. It
// goes on only when asked about a square that it has not yet settled, so most of the map is never
// looked at.
#pragma once

#include <queue>

#include "planners/hybrid_astar/coarse_grid.hpp"

namespace vernier::hybrid_astar {

/// Points are in the coarse grid's units.
class Estimate {
 public:
  using Index = CoarseGrid::Index;

  /// The grid must outlive it.
  explicit Estimate(const CoarseGrid& grid) : grid_(grid), labels_(grid.size()) {}

  /// Forgets the last search.
  void restart(std::span<const Point> targets, Point first_asked);
  /// Infinite if no target can be reached.
  double from(Point point);
  /// The square that is some steps nearer to a target. `from` must have found a way from this one.
  Index ahead_of(Index square, int steps) const;

 private:
  struct Label {
    float cost = 0;
    /// The next square on the way, or itself at a target.
    Index next = 0;
    /// Twice the number of the search that reached it, plus one once it is settled.
    std::uint32_t mark = 0;
  };
  using Entry = std::pair<float, Index>;

  double length(Point from, Point to) const;
  void reach(Index square, Point centre, float cost, Index next);
  void settle_one();

  const CoarseGrid& grid_;
  std::vector<Label> labels_;
  std::uint32_t reached_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  Point first_asked_;
  Point extent_;
  double diagonal_ = 0;
  double least_cost_ = 0;
};

}  // namespace vernier::hybrid_astar
