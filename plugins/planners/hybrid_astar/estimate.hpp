// An Estimate gives the cost from any place to the nearest target, ignoring the heading.
//
// It runs A* on the coarse grid, from the targets towards `first_asked`. The search resumes only
// when it is asked about a square that it has not settled, so most of the map is never searched.
#pragma once

#include <queue>
#include <vernier/context.hpp>

#include "planners/hybrid_astar/coarse_grid.hpp"

namespace vernier::hybrid_astar {

/// Points are in the coarse grid's units.
class Estimate {
 public:
  using Index = CoarseGrid::Index;

  /// The grid must outlive the estimate.
  explicit Estimate(const CoarseGrid& grid) : grid_(grid), labels_(grid.size()) {}

  /// Forgets the last search.
  void restart(std::span<const Point> targets, Point first_asked, CoarseGrid::Links links);
  /// Returns the cost to the nearest target, or infinity if no target can be reached. Throws Error
  /// if the context stops during a long search.
  double from(Point point, Context context);
  /// Returns the square `steps` nearer to a target. `from` must have found a way from `square`.
  Index ahead_of(Index square, int steps) const;

 private:
  struct Label {
    float cost = 0;
    /// This is the next square on the way. At a target, it is the square itself.
    Index next = 0;
    /// The mark is twice the number of the last search to reach the square, plus 1 once settled.
    std::uint32_t mark = 0;
  };
  /// An entry has the bits of a float key above the square's index. Keys are never negative, so
  /// entries sort as their keys do, and by one comparison.
  using Entry = std::uint64_t;

  double length(Point from, Point to) const;
  void reach(Index square, Point centre, float cost, Index next);
  void settle_one();

  const CoarseGrid& grid_;
  std::vector<Label> labels_;
  std::uint32_t reached_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  CoarseGrid::Links links_{};
  Point first_asked_;
  Point extent_;
  double diagonal_ = 0;
  double least_cost_ = 0;
};

}  // namespace vernier::hybrid_astar
