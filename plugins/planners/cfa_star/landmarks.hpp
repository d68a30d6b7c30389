// Landmarks give lower bounds by the triangle inequality (Goldberg and Harrelson, 2005).
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "planners/cfa_star/component_graph.hpp"

namespace vernier::cfa_star {

/// Each connected region of the map has its own landmarks, chosen by farthest-point selection.
///
/// The bounds hold while the stored costs at a link's two ends differ by at most the link's cost. A
/// stored cost that is too low only weakens them, so a repair needs only to lower some costs.
class Landmarks {
 public:
  static constexpr std::size_t count = 16;

  /// Takes about `count` searches of the whole graph.
  Landmarks(const ComponentGraph& graph, Context context);

  /// Makes the bounds hold again after the graph has gained `added` nodes and lost others. Returns
  /// false, and leaves them invalid, if that would take as long as a few searches of the whole
  /// graph.
  bool repair(const ComponentGraph& graph, std::span<const ComponentId> added);
  /// Tells whether the bounds are as tight as when the landmarks were placed.
  bool is_fresh() const { return is_fresh_; }

  /// Returns a lower bound on the coarse cost between two nodes of the same region.
  float lower_bound(ComponentId from, ComponentId to) const {
    // Compilers keep these four running maxima in one vector register.
    std::array<float, 4> most{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; i += 4) {
      for (std::size_t lane = 0; lane < 4; ++lane) {
        const float gap = std::abs(costs_[from].to[i + lane] - costs_[to].to[i + lane]);
        most[lane] = gap > most[lane] ? gap : most[lane];
      }
    }
    return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
  }

 private:
  struct alignas(64) Costs {
    Costs() { to.fill(std::numeric_limits<float>::max()); }
    std::array<float, count> to{};
  };

  /// Lowers a node's costs to those by way of a neighbour. Returns whether any of them fell.
  bool lower(ComponentId component, ComponentId from, float cost);

  std::vector<Costs> costs_;
  bool is_fresh_ = true;
};

}  // namespace vernier::cfa_star
