// A* over the centres of cells, with straight moves of up to a few cells at many headings.
//
// The search is exact without a cost for turning. With one, a cell keeps only its best way in, and
// each turn is measured from that way. So turns never make a cell harder to reach.
#pragma once

#include <functional>
#include <optional>
#include <vector>
#include <vernier/context.hpp>

#include "lib/search/field/patch.hpp"
#include "lib/search/queues.hpp"
#include "lib/search/records.hpp"
#include "motion_costs.hpp"

namespace vernier::directed {

/// Returns the angle between two motions on the ground, in radians. It is 0 if either has no
/// length.
double turn_between(const GridMotion& first, const GridMotion& second, const Frame& frame);

struct Task {
  GridPoint start;
  GridPoint goal;
  /// This is 16, 32, 48 or 64.
  int headings = 16;
  /// If this is true, the search spreads from the goal.
  bool is_backwards = false;
  /// This is the cost of a turn of one radian.
  double turn_cost = 0;
  /// It is given the map's lower bound on the cost from a cell to the far end, and may improve
  /// it.
  std::function<double(Cell, double)> estimate{};
  std::size_t most_expansions = SIZE_MAX;
};

/// `Queue` is one of lib/search/queues.hpp. A BucketQueue is quicker, but needs keys that never
/// fall.
template <class Queue>
class HeadingSearch {
 public:
  /// Returns the route from the start to the goal. Its costs leave out the turns.
  std::optional<field::Route> run(const MotionCosts& costs, const Task& task, Context context);

  /// Tells whether the last search found no route although it reached all that it could.
  bool is_exhausted() const { return open_.empty(); }
  /// Returns the cost between a cell and the last search's own end, or infinity if it is not
  /// settled.
  double settled_cost(Cell cell) const;

 private:
  /// An end is joined to every cell up to four away, and also by the 16 longer moves.
  static constexpr int most_moves = 9 * 9 + 16;

  /// A Move leads to a cell, whose record it names.
  struct Move {
    Cell to;
    std::uint32_t record;
    double cost;
  };

  /// Returns the motion between a point that the search has reached and the next one.
  GridMotion motion(GridPoint reached, GridPoint next) const {
    return task_->is_backwards ? GridMotion{next, reached} : GridMotion{reached, next};
  }
  GridPoint point_of(std::uint32_t record) const;
  void expand(std::uint32_t record, Cell cell, std::span<const Cell> steps);
  void try_far_end(std::uint32_t record);
  double turn_cost(std::uint32_t record, GridPoint next) const;
  field::Route route() const;

  const MotionCosts* costs_ = nullptr;
  const Task* task_ = nullptr;
  Frame frame_;
  GridPoint near_end_;
  GridPoint far_end_;
  /// The cells' records come first, and then those of the two ends.
  std::uint32_t near_record_ = 0;
  std::uint32_t far_record_ = 0;
  search::Records records_;
  Queue open_;
  std::array<GridMotion, most_moves> motions_;
};

}  // namespace vernier::directed
