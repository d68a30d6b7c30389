// The paper's grid G, as planes across each joint, and the subgrid G' of those that are enabled.
#pragma once

#include "planners/lazy_grid/node_table.hpp"
#include "planners/lazy_grid/problem.hpp"

namespace vernier::lazy_grid {

/// The planes across one joint.
struct Axis {
  /// Ascending. On a joint that wraps they span one turn, and the last is next to the first.
  std::vector<double> values;
  /// Ascending indices into `values`.
  std::vector<std::int32_t> enabled;
  /// Zero unless the joint wraps.
  double turn = 0;
  double weight = 1;

  std::int32_t size() const { return static_cast<std::int32_t>(values.size()); }
  /// The change of value from one plane to another, the short way round.
  double change(std::int32_t from, std::int32_t to) const;
  /// How many planes that passes, with its sign.
  std::int32_t steps(std::int32_t from, std::int32_t to) const;
};

class Planes {
 public:
  /// Spaces `count` planes evenly across each joint, and adds planes through the start and the
  /// goal. Enables those, and, each as far from the others as can be, six more across each of the
  /// first three joints.
  Planes(const Problem& problem, std::size_t count);

  /// Enables the plane that is farthest from an enabled one. False when all are enabled.
  bool refine();

  void append_state(CoordinateView node, std::vector<double>& values) const;
  /// The node of G that an edge covers after `step` of its `steps(from, to)` steps.
  void covered(CoordinateView from, CoordinateView to, std::int32_t step, Coordinates& node) const;
  std::int32_t steps(CoordinateView from, CoordinateView to) const;

  std::vector<Axis> axes;
  Coordinates start;
  Coordinates goal;
};

}  // namespace vernier::lazy_grid
