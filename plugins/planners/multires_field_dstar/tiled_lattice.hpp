// Nodes in rows and columns, of which only some square tiles exist.
#pragma once

#include <vector>
#include <vernier/frame.hpp>

#include "lib/search/incremental/labels.hpp"

namespace vernier::field {

/// It has the members of incremental::Lattice. The nodes of all absent tiles share one tile's
/// numbers.
class TiledLattice {
 public:
  using NodeId = incremental::NodeId;
  static constexpr unsigned tile_side = 4;
  static constexpr unsigned tile_area = tile_side * tile_side;

  TiledLattice(std::size_t columns, std::size_t rows)
      : stride_(columns / tile_side + 1), first_nodes_(stride_ * (rows / tile_side + 1)) {}

  std::size_t node_count() const { return corners_.size() * tile_area; }
  static bool exists(NodeId node) { return node >= tile_area; }
  NodeId node(Cell at) const {
    return first_nodes_[index_of(at)] + static_cast<unsigned>(at.y) % tile_side * tile_side +
           static_cast<unsigned>(at.x) % tile_side;
  }
  Cell place(NodeId node) const {
    const Cell corner = corners_[node / tile_area];
    return {corner.x + static_cast<int>(node % tile_side),
            corner.y + static_cast<int>(node % tile_area / tile_side)};
  }
  GridPoint position(NodeId node) const {
    const Cell at = place(node);
    return {static_cast<double>(at.x), static_cast<double>(at.y)};
  }

  /// Adds the tiles that hold the corners of a box of cells. New nodes get the next numbers.
  void add_tiles(Box cells) {
    constexpr int side = tile_side;
    for (int y = cells.y0 / side * side; y <= cells.y1; y += side) {
      for (int x = cells.x0 / side * side; x <= cells.x1; x += side) {
        NodeId& first = first_nodes_[index_of({x, y})];
        if (exists(first)) continue;
        first = static_cast<NodeId>(node_count());
        corners_.push_back({x, y});
      }
    }
  }
  void clear_tiles() {
    for (const Cell corner : corners_) first_nodes_[index_of(corner)] = 0;
    corners_.resize(1);
  }

 private:
  std::size_t index_of(Cell at) const {
    return static_cast<unsigned>(at.y) / tile_side * stride_ +
           static_cast<unsigned>(at.x) / tile_side;
  }

  std::size_t stride_;
  std::vector<NodeId> first_nodes_;
  /// Holds each tile's node of least x and y.
  std::vector<Cell> corners_{Cell{}};
};

}  // namespace vernier::field
