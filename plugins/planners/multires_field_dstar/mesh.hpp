// Cells of many sizes, with a node at each corner and edges that join the nodes.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>
#include <vernier/grid.hpp>

#include "lib/search/incremental/labels.hpp"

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

/// A box of map cells.
struct Tile {
  enum class Kind : std::uint8_t {
    /// One cell of the mesh.
    leaf,
    /// Cut in two. `parts` is the first of the two tiles, which are numbered in a row.
    halved,
    /// Each map cell is a cell of the mesh. They have no tiles: `parts` is where a list of their
    /// corner nodes begins, row by row.
    diced,
  };

  Box box{};
  float cost = blocked;
  /// The node at its least x and y.
  NodeId corner = none;
  std::uint32_t parts = none;
  Kind kind = Kind::leaf;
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
  std::size_t leaf_count() const { return leaf_count_; }
  /// Above every node's number.
  std::size_t node_count() const { return nodes_.size(); }

  const Tile& tile(TileId id) const { return tiles_[id]; }
  const MeshNode& node(NodeId id) const { return nodes_[id]; }
  /// The cell must be inside the map.
  Tile leaf_at(Cell cell) const;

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
  /// Cuts a leaf into map cells, which keep its cost.
  void dice(TileId leaf);
  /// For a cell of a diced tile.
  void set_cost(TileId diced, Cell cell, float cost) {
    const NodeId corner = corner_in(tiles_[diced], cell);
    if (nodes_[corner].cost[east] != cost) paint(corner, cost);
  }
  /// Makes any tile a leaf of this cost.
  void merge(TileId id, float cost);

  struct Edits {
    /// Their numbers may already be in use again.
    std::vector<NodeId> removed;
    /// Nodes whose cells or rims have changed, each once.
    std::vector<NodeId> touched;
  };

  /// Those since the last call. Returns false, and drops them, at the first call and if they touch
  /// more than `most` nodes.
  bool take_edits(std::size_t most, Edits& edits);

 private:
  NodeId add_node(Cell at);
  void link(NodeId from, Direction direction, NodeId to);
  NodeId unlink(NodeId from, Direction direction);
  NodeId node_on_side(NodeId from, Direction direction, Cell at);
  void drop_if_no_corner(NodeId id);
  void join(TileId id);
  void join_diced(const Tile& tile);
  /// Gives a cost to the cell at whose least x and y this node is.
  void paint(NodeId corner, float cost);
  NodeId corner_in(const Tile& diced, Cell cell) const {
    const Box box = diced.box;
    return corners_[diced.parts + (cell.y - box.y0) * (box.x1 - box.x0) + cell.x - box.x0];
  }

  /// Notes a change to the cell on the left of an edge.
  void touch_cell(NodeId from, Direction direction) {
    if (tracking_) touched_cells_.emplace_back(from, direction);
  }
  bool has_cell_on_left(NodeId from, Direction direction) const;

  int block_side_;
  int columns_;
  std::size_t block_count_;
  std::vector<Tile> tiles_;
  std::vector<MeshNode> nodes_;
  std::vector<NodeId> corners_;
  std::size_t leaf_count_;
  std::vector<TileId> free_parts_;
  /// Unused stretches of `corners_`, by their length.
  std::multimap<std::size_t, TileId> free_corners_;
  std::vector<NodeId> free_nodes_;

  bool tracking_ = false;
  /// A cell may be here many times. Its rim is walked once, in `take_edits`.
  std::vector<std::pair<NodeId, Direction>> touched_cells_;
  /// For each node, a bit for each direction in which such a walk has left it.
  std::vector<std::uint8_t> walked_;
  std::vector<NodeId> removed_;
};

inline std::size_t area(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}
inline Box box_of(Cell cell) { return {cell.x, cell.y, cell.x + 1, cell.y + 1}; }
inline bool contains(Box box, Cell cell) {
  return cell.x >= box.x0 && cell.x < box.x1 && cell.y >= box.y0 && cell.y < box.y1;
}

}  // namespace vernier::field
