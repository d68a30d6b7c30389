// The paper's own case: from a corner s of a cell that has nodes only at its corners, to the edge
// that joins a straight neighbour s1 to the diagonal neighbour s2. These are `cross` and
// `run_then_cut` with the foot of the sight at an end, which leaves much less to compute.
#pragma once

#include <algorithm>
#include <cmath>

namespace vernier::field {

/// A Rectangle is the shape of a cell, as one of its corners sees it. `c` is always the cell's
/// cost.
class Rectangle {
 public:
  /// Takes the lengths from s to s1 and from s1 to s2.
  Rectangle(double along, double across)
      : along_(along, across),
        across_(across, along),
        diagonal_(std::sqrt(along * along + across * across)) {}

  /// Returns the same cell by way of its other straight neighbour.
  Rectangle turned() const {
    Rectangle other = *this;
    std::swap(other.along_, other.across_);
    return other;
  }

  /// Returns the shorter side over the diagonal, which is the cosine of the widest angle that an
  /// edge spans.
  double least_cosine() const { return std::min(along_.cosine, across_.cosine); }

  /// Returns the cost to the goal through s1 or a point inside the edge. Where s2 itself is best,
  /// it is no less than the cost through s2. Clamping spares a branch that cannot be predicted.
  double through_edge(double c, double g1, double g2) const {
    const double level = c * across_.length;
    const double fall = std::min(std::max(0.0, g1 - g2), level * across_.cosine);
    return g1 + along_.over_other * std::sqrt(level * level - fall * fall);
  }

  /// Returns the cost from s to s2: straight, or first along one of the two edges out of s, where
  /// the cell beyond that edge is cheap enough.
  double to_diagonal(double c, double beyond_along, double beyond_across) const {
    double cost = c * diagonal_;
    const auto run_first = [&](const Side& run, const Side& cut, double b) {
      if (b >= c * run.cosine) return;
      cost = std::min(cost, b * run.length + cut.length * std::sqrt(c * c - b * b));
    };
    run_first(along_, across_, beyond_along);
    run_first(across_, along_, beyond_across);
    return cost;
  }

  /// Returns the cost from s to the goal through this cell, by either of its far edges.
  double through_cell(double c, double beyond_along, double beyond_across, double g_along,
                      double g_across, double g2) const {
    return std::min(to_diagonal(c, beyond_along, beyond_across) + g2,
                    std::min(through_edge(c, g_along, g2), turned().through_edge(c, g_across, g2)));
  }

 private:
  struct Side {
    Side(double own, double other)
        : length(own),
          over_other(own / other),
          cosine(own / std::sqrt(own * own + other * other)) {}

    double length;
    double over_other;
    /// This is the cosine of the side's angle with the diagonal.
    double cosine;
  };

  Side along_;
  Side across_;
  double diagonal_;
};

}  // namespace vernier::field
