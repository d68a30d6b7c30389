// Plans where a motion's cost depends on its direction, in two searches.
//
// The first finds the cheapest route at 16 headings. On an even slope, that is any of countless
// zigzags that cost the same. The second goes back from the goal at more headings, and pays for
// each turn, which makes those zigzags into long switchbacks. The first search's costs are its
// heuristic, so it has little to explore. But a route that is mostly zigzags may be far from the
// best, so the second search then goes without those costs. Last, the route is straightened.
#pragma once

#include "heading_search.hpp"

namespace vernier::directed {

class DirectedSearch {
 public:
  /// `turn_cost` is per radian. Without it, turns are saved only as far as the route still costs no
  /// more than the first search's.
  DirectedSearch(int headings, std::optional<double> turn_cost)
      : headings_(headings), turn_cost_(turn_cost) {}

  std::optional<field::Route> plan(const MotionCosts& costs, GridPoint start, GridPoint goal,
                                   Context context);

  /// After a plan that has failed, this tells whether the start leads to a cell. It says no for
  /// every cell if it was the goal that was cut off.
  bool has_reached(Cell cell) const {
    return !is_goal_cut_off_ && outward_.settled_cost(cell) < blocked;
  }
  bool is_goal_cut_off() const { return is_goal_cut_off_; }

 private:
  std::optional<field::Route> find_cheapest(const MotionCosts& costs, GridPoint start,
                                            GridPoint goal, Context context);
  /// Returns a straightened route with fewer turns. `cheapest` is the first search's route. The
  /// heuristic is that search's costs times `greed`, or the map's own if that is 0.
  std::optional<field::Route> save_turns(const MotionCosts& costs, const field::Route& cheapest,
                                         double turn_cost, double greed, Context context);

  /// These two tell how the first search went.
  bool is_goal_cut_off_ = false;
  bool needs_all_headings_ = false;
  int headings_;
  std::optional<double> turn_cost_;
  HeadingSearch<search::BucketQueue<std::uint32_t>> outward_;
  HeadingSearch<search::Heap<std::uint32_t>> back_;
};

/// Returns the sum of a route's turns, in radians.
double turning_of(const field::Route& route, const Frame& frame);

}  // namespace vernier::directed
