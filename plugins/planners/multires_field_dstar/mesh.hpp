// Cells of many sizes, with a node at each corner and edges that join the nodes.
#pragma once

#include <array>
#include <cstdint>
#include <vector>
#include <vernier/grid.hpp>

#include "common/incremental/labels.hpp"

namespace vernier::field {

using incremental::NodeId;
using TileId = std::uint32_t;
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Anticlockwise quarter turns from +x.
using Direction = unsigned;
inline constexpr Direction east = 0;
inline constexpr Direction north = 1;
inline constexpr Direction west = 2;
inline constexpr Direction south = 3;
constexpr Direction left_of(Direction direction) { return (direction + 1) % 4; }
constexpr Direction opposite(Direction direction) { return (direction + 2) % 4; }
constexpr Direction right_of(Direction direction) { return (direction + 3) % 4; }

struct MeshNode {
  Cell at{};
  /// The node at the other end of the edge in each direction, or `none`.
  std::array<NodeId, 4> next{none, none, none, none};
  /// The cost of the quadrant to the left of each direction.
  std::array<float, 4> cost{blocked, blocked, blocked, blocked};

  GridPoint position() const { return {at.x + 0.0, at.y + 0.0}; }
  bool is_pinch() const {
    const bool closed = cost[0] == blocked;
    return closed != (cost[1] == blocked) && closed != (cost[3] == blocked) &&
           closed == (cost[2] == blocked);
  }
};

/// A box of map cells: a cell of the mesh when it is a leaf, and otherwise cut in two.
struct Tile {
  Box box{};
  float cost = blocked;
  /// The node at its least x and y.
  NodeId corner = none;
  /// The first of its two parts, which are numbered in a row.
  TileId parts = none;

  bool is_leaf() const { return parts == none; }
};

/// The map is covered by square blocks, the coarsest cells, and each is the root of a binary tree.
/// Block (column, row) is the tile `row * columns() + column`.
class Mesh {
 public:
  /// Whole blocks, all blocked.
  Mesh(int width, int height, int block_side);

  int block_side() const { return block_side_; }
  int columns() const { return columns_; }
  std::size_t block_count() const { return block_count_; }
  std::size_t leaf_count() const {
    return (tiles_.size() - 2 * free_parts_.size() + block_count_) / 2;
  }
  /// Above every node's number.
  std::size_t node_count() const { return nodes_.size(); }

  const Tile& tile(TileId id) const { return tiles_[id]; }
  const MeshNode& node(NodeId id) const { return nodes_[id]; }
  /// The cell must be inside the map.
  const Tile& leaf_at(Cell cell) const;

  /// Calls `visit(node, direction of its next edge)` anticlockwise round the cell that lies to the
  /// left of an edge.
  template <class Visit>
  void walk_rim(NodeId first, Direction direction, Visit visit) const {
    NodeId id = first;
    do {
      visit(id, direction);
      id = nodes_[id].next[direction];
      if (nodes_[id].next[left_of(direction)] != none) direction = left_of(direction);
    } while (id != first);
  }

  void set_cost(TileId leaf, float cost);
  /// Cuts a leaf along x = `line`, or else y = `line`. Both parts keep its cost.
  void cut(TileId leaf, bool at_x, int line);
  /// Makes any tile a leaf of this cost.
  void merge(TileId id, float cost);

  /// From now on, `take_touched` reports edits.
  void start_tracking() { tracking_ = true; }
  /// Nodes whose cells or rims have changed since the last call, each once.
  std::vector<NodeId> take_touched();
  /// Nodes removed since the last call. Their numbers may already be in use again.
  std::vector<NodeId> take_removed();

 private:
  NodeId add_node(Cell at);
  void link(NodeId from, Direction direction, NodeId to);
  NodeId node_on_side(NodeId from, Direction direction, Cell at);
  void drop_if_no_corner(NodeId id);
  void join(TileId id);
  void paint(TileId leaf, float cost);
  void touch_rim(NodeId first, Direction direction);

  int block_side_;
  int columns_;
  std::size_t block_count_;
  std::vector<Tile> tiles_;
  std::vector<MeshNode> nodes_;
  std::vector<TileId> free_parts_;
  std::vector<NodeId> free_nodes_;

  bool tracking_ = false;
  std::vector<bool> is_touched_;
  std::vector<NodeId> touched_;
  std::vector<NodeId> removed_;
};

inline bool contains(Box box, Cell cell) {
  return cell.x >= box.x0 && cell.x < box.x1 && cell.y >= box.y0 && cell.y < box.y1;
}

}  // namespace vernier::field
