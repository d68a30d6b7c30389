// Lower bounds from landmarks and the triangle inequality (Goldberg and Harrelson, 2005).
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "planners/cfa_star/component_graph.hpp"

namespace vernier::cfa_star {

/// Each connected region of the map has its own landmarks, chosen by farthest-point selection. They
/// are valid until the graph changes.
class Landmarks {
 public:
  static constexpr std::size_t count = 16;

  /// Takes about `count` searches of the whole graph.
  Landmarks(const ComponentGraph& graph, Context context);

  /// A lower bound on the coarse cost between two nodes of the same region.
  float lower_bound(ComponentId from, ComponentId to) const {
    // Four running maxima, in a form that compilers keep in one vector register.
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
    std::array<float, count> to;
  };
  std::vector<Costs> costs_;
};

}  // namespace vernier::cfa_star
