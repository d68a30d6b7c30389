// Most nodes of a mesh lie between four free squares of one size, and have eight neighbours. Their
// costs are those of lib/search/field/rectangle.hpp, worked out for all four squares at once.
#pragma once

#include <array>

#include "mesh.hpp"

namespace vernier::field {

/// Holds a number for each direction, or for the quadrant to its left.
using Four = std::array<double, 4>;

/// Holds the shape of four equal cells around a node, as a `Rectangle` for each direction would.
struct alignas(32) FourSquares {
  FourSquares(double width, double height);

  /// `along` is the length of the edge in a direction, and `across` of the edge to its left.
  Four along;
  Four across;
  Four along_over_across;
  Four across_over_along;
  /// These are the cosines of each edge's angle with the diagonal.
  Four along_cosine;
  Four across_cosine;
  double diagonal;
};

/// Lists the neighbours in each direction, and then those in each quadrant.
using EightNodes = std::array<NodeId, 8>;

/// Fills in a node's neighbours and returns its squares' side. Returns 0 for other kinds of node.
inline int four_squares_at(const Mesh& mesh, const MeshNode& node, EightNodes& around) {
  // It needs a free cell in each quadrant, and an edge in each direction.
  if (std::max(std::max(node.cost[0], node.cost[1]), std::max(node.cost[2], node.cost[3])) ==
          blocked ||
      std::max(std::max(node.next[0], node.next[1]), std::max(node.next[2], node.next[3])) ==
          none) {
    return 0;
  }
  const MeshNode& e = mesh.node(node.next[east]);
  const MeshNode& n = mesh.node(node.next[north]);
  const MeshNode& w = mesh.node(node.next[west]);
  const MeshNode& s = mesh.node(node.next[south]);
  around = {node.next[east], node.next[north], node.next[west], node.next[south],
            e.next[north],   n.next[west],     w.next[south],   s.next[east]};
  const int side = e.at.x - node.at.x;
  const bool are_equal =
      n.at.y - node.at.y == side && node.at.x - w.at.x == side && node.at.y - s.at.y == side;
  const bool are_closed =
      around[4] == n.next[east] && around[5] == w.next[north] && around[6] == s.next[west] &&
      around[7] == e.next[south] &&
      std::max(std::max(around[4], around[5]), std::max(around[6], around[7])) != none;
  return are_equal && are_closed ? side : 0;
}

/// These are `look_ahead` and `offer` of lib/search/incremental/search.hpp for such a node,
/// compiled for this processor's vectors.
struct FourSquaresKernel {
  static FourSquaresKernel choose();

  double (*look_ahead)(const FourSquares& shape, const MeshNode& node, const EightNodes& around,
                       const incremental::Labels& labels);
  /// Fills in each neighbour's cost through this node, whose cost is `g`. Returns a bit for each
  /// neighbour whose new cost is at most its rhs.
  unsigned (*offer)(const FourSquares& shape, const Mesh& mesh, const MeshNode& node, double g,
                    const EightNodes& around, const incremental::Labels& labels, double* costs);
};

}  // namespace vernier::field
