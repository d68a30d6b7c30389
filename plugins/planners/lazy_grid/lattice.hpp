// A Lattice is an even grid through the start and the goal. A repeated move stays on its nodes.
#pragma once

#include "planners/lazy_grid/node_table.hpp"
#include "planners/lazy_grid/problem.hpp"

namespace vernier::lazy_grid {

/// The start is at the origin. Each joint's spacing is stretched a little to put a plane through
/// the goal; where it cannot be, the goal takes the place of the nearest node.
class Lattice {
 public:
  /// The lattice has about `planes` planes across each joint's range.
  Lattice(const Problem& problem, std::size_t planes);

  /// Returns the distance between two planes of a joint, which is 0 if the joint cannot move.
  double spacing(std::size_t joint) const { return rulers_[joint].spacing; }
  const Coordinates& goal() const { return goal_; }
  Coordinates nearest_node(StateView state) const;

  void write_state(CoordinateView node, double* state) const;
  /// Fills `states` with the nodes that a move lands on when it is repeated from a node. A joint
  /// that wraps may go past its range.
  void write_ray(CoordinateView node, CoordinateView move, std::span<double> states) const;
  /// Returns how often a move can be repeated from a node, within the limits and half a turn.
  std::int32_t room(CoordinateView node, CoordinateView move, std::int32_t most) const;
  /// Sets `end` to the node that the move reaches after `times` repeats.
  void advance(CoordinateView node, CoordinateView move, std::int32_t times,
               Coordinates& end) const;
  /// Makes one move from a state that need not be on a node.
  void displace(CoordinateView move, State& state) const;

 private:
  struct Ruler {
    double spacing = 0;
    std::int32_t lowest = 0;
    std::int32_t highest = 0;
    /// If the joint wraps, its planes run from 0 to `highest`, which is next to 0 again.
    bool wraps = false;
  };

  const Problem& problem_;
  std::vector<Ruler> rulers_;
  Coordinates goal_;
};

}  // namespace vernier::lazy_grid
