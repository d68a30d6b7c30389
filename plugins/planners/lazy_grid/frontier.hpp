// A Frontier chooses which node of a tree to grow from next.
//
// The grid is projected onto pairs of joints, and each projection is cut into coarse cells. The
// cell that has had the least work gives the next node. A node that takes some pair of joints
// somewhere new thus gets a turn at once, and a crowd of nodes in open space gets no more than a
// lone one in a passage.
#pragma once

#include <functional>
#include <queue>
#include <random>

#include "planners/lazy_grid/node_table.hpp"

namespace vernier::lazy_grid {

class Frontier {
 public:
  /// A cell is `cell_size` planes wide.
  Frontier(std::size_t dimension, std::int32_t cell_size);

  /// Returns whether the node is the first in any cell.
  bool add(NodeId node, CoordinateView place);

  /// Returns a node for which `is_spent` is false, or `no_node` when there is none.
  NodeId next(std::mt19937_64& random, const std::function<bool(NodeId)>& is_spent);

 private:
  struct Cell {
    /// The cell is in the queue while it has nodes.
    std::vector<NodeId> nodes;
    std::uint64_t work_per_turn;
    std::uint64_t work;
  };
  using Entry = std::pair<std::uint64_t, NodeId>;

  std::vector<std::pair<std::int32_t, std::int32_t>> projections_;
  std::int32_t cell_size_;
  /// Numbers the cells by their projection and their place in it.
  NodeTable index_{3};
  std::vector<Cell> cells_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace vernier::lazy_grid
