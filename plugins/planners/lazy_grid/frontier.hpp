// A Frontier chooses which node of a tree to grow from next.
//
// The grid is projected onto pairs of joints, and each projection is cut into coarse cells. Every
// cell has the same attention to give, and shares it among its nodes. A node that takes some pair
// of joints somewhere new thus gets many turns at once, and a crowd of nodes in open space gets no
// more than a lone one in a passage.
#pragma once

#include <queue>

#include "planners/lazy_grid/node_table.hpp"

namespace vernier::lazy_grid {

class Frontier {
 public:
  /// A cell is `cell_size` planes wide.
  Frontier(std::size_t dimension, std::int32_t cell_size);

  /// Returns whether the node is the first in any cell.
  bool add(NodeId node, CoordinateView place);
  /// Returns the number of cells that hold a node, which measures how far the tree has spread.
  std::size_t spread() const { return spread_; }

  /// Returns the node that has had the fewest turns for its share of attention, and counts a turn
  /// for it. Returns `no_node` when every node has had `most_turns`.
  NodeId next(std::uint32_t most_turns);

 private:
  /// A projection has this many cells along each joint, and then begins again.
  static constexpr std::uint32_t side = 16;

  struct Projection {
    std::size_t first;
    std::size_t second;
    float attention;
  };
  struct Turn {
    /// The turn with the lowest of these comes first.
    float due;
    std::uint32_t number;
    NodeId node;
    /// The node's cells begin at this index in `cells_`.
    std::uint32_t first_cell;

    bool operator<(const Turn& other) const { return due > other.due; }
  };

  void schedule(Turn turn);

  std::vector<Projection> projections_;
  std::int32_t cell_size_;
  /// This holds the number of nodes in each cell of each projection.
  std::vector<std::uint16_t> counts_;
  /// This holds each node's cell along each joint.
  std::vector<std::uint8_t> cells_;
  std::size_t spread_ = 0;
  std::priority_queue<Turn> queue_;
};

}  // namespace vernier::lazy_grid
