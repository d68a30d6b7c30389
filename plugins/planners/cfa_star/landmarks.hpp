// Lower bounds from landmarks and the triangle inequality (Goldberg and Harrelson, 2005).
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "planners/cfa_star/piece_graph.hpp"

namespace vernier::cfa_star {

/// Each connected part of the graph has its own landmarks, spread as far apart as it allows. They
/// hold until the graph changes.
class Landmarks {
 public:
  static constexpr std::size_t count = 16;

  /// Takes about `count` searches of the whole graph.
  Landmarks(const PieceGraph& graph, Context context);

  /// For two pieces that are connected.
  float lower_bound(PieceId from, PieceId to) const {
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
