// A Mesh has cells of many sizes, with a node at each corner and edges that join the nodes.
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

/// A Direction counts anticlockwise quarter turns from +x.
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
  /// Holds the node at the other end of the edge in each direction, or `none`.
  std::array<NodeId, 4> next{none, none, none, none};
  /// Holds the cost of the quadrant to the left of each direction.
  std::array<float, 4> cost{blocked, blocked, blocked, blocked};

  GridPoint position() const { return {at.x + 0.0, at.y + 0.0}; }
  bool is_pinch() const {
    const bool closed = cost[0] == blocked;
    return closed != (cost[1] == blocked) && closed != (cost[3] == blocked) &&
           closed == (cost[2] == blocked);
  }
};

/// A Tile is a box of map cells.
struct Tile {
  enum class Kind : std::uint8_t {
    /// The tile is one cell of the mesh.
    leaf,
    /// The tile is cut in two. Its halves are the tiles `parts` and `parts + 1`.
    halved,
    /// Each of the tile's map cells is a cell of the mesh, with no tile of its own. Their corner
    /// nodes are listed row by row in `corners_`, from the index `parts`.
    diced,
  };

  Box box{};
  float cost = blocked;
  /// This is the node at the tile's least x and y.
  NodeId corner = none;
  std::uint32_t parts = none;
  Kind kind = Kind::leaf;
};

/// The map is covered by square blocks, the coarsest cells, and each is the root of a binary tree.
/// Block (column, row) is the tile `row * columns() + column`.
class Mesh {
 public:
  /// Makes a mesh of whole blocks, which are all blocked.
  Mesh(int width, int height, int block_side);

  int block_side() const { return block_side_; }
  int columns() const { return columns_; }
  std::size_t block_count() const { return block_count_; }
  std::size_t leaf_count() const { return leaf_count_; }
  /// Every node's number is below this count.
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
  /// Sets the cost of one cell of a diced tile.
  void set_cost(TileId diced, Cell cell, float cost) {
    const NodeId corner = corner_in(tiles_[diced], cell);
    if (nodes_[corner].cost[east] != cost) paint(corner, cost);
  }
  /// Makes any tile a leaf of this cost.
  void merge(TileId id, float cost);

  struct Edits {
    /// The numbers of removed nodes may already be in use again.
    std::vector<NodeId> removed;
    /// Lists the nodes whose cells or rims have changed, each once.
    std::vector<NodeId> touched;
  };

  /// Takes the edits since the last call. It drops them and returns false at the first call, or if
  /// they touch more than `most` nodes.
  bool take_edits(std::size_t most, Edits& edits);

 private:
  NodeId add_node(Cell at);
  void link(NodeId from, Direction direction, NodeId to);
  NodeId unlink(NodeId from, Direction direction);
  NodeId node_on_side(NodeId from, Direction direction, Cell at);
  void drop_if_no_corner(NodeId id);
  void join(TileId id);
  void join_diced(const Tile& tile);
  /// Sets the cost of the cell whose corner of least x and y is this node.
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
  /// Lists unused stretches of `corners_`, by their length.
  std::multimap<std::size_t, TileId> free_corners_;
  std::vector<NodeId> free_nodes_;

  bool tracking_ = false;
  /// A cell may be here many times. Its rim is walked once, in `take_edits`.
  std::vector<std::pair<NodeId, Direction>> touched_cells_;
  /// Each node has a bit for each direction in which such a walk has left it.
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
