// Planes holds the paper's grid G, as planes across each joint. The enabled planes form G'.
#pragma once

#include "planners/lazy_grid/node_table.hpp"
#include "planners/lazy_grid/problem.hpp"

namespace vernier::lazy_grid {

/// An Axis holds the planes across one joint.
struct Axis {
  /// The values ascend. If the joint wraps, they span one turn, and the last is next to the first.
  std::vector<double> values;
  /// The enabled planes are ascending indices into `values`.
  std::vector<std::int32_t> enabled;
  /// This is the joint's period, or zero if it does not wrap.
  double turn = 0;
  double weight = 1;

  std::int32_t size() const { return static_cast<std::int32_t>(values.size()); }
  /// Returns the change of value from one plane to another, the short way round.
  double change(std::int32_t from, std::int32_t to) const;
  /// Returns the signed number of planes that the same change passes.
  std::int32_t steps(std::int32_t from, std::int32_t to) const;
};

class Planes {
 public:
  /// Spaces `count` planes evenly across each joint, and adds and enables planes through the start
  /// and the goal. Across each of the first three joints, it enables six more, widely spread.
  Planes(const Problem& problem, std::size_t count);

  /// Enables the plane that is farthest from any enabled plane. Returns false if all are enabled.
  bool refine();

  void append_state(CoordinateView node, std::vector<double>& values) const;
  /// Sets `node` to the node of G that an edge covers after `step` of its `steps(from, to)` steps.
  void covered(CoordinateView from, CoordinateView to, std::int32_t step, Coordinates& node) const;
  std::int32_t steps(CoordinateView from, CoordinateView to) const;

  std::vector<Axis> axes;
  Coordinates start;
  Coordinates goal;
};

}  // namespace vernier::lazy_grid
