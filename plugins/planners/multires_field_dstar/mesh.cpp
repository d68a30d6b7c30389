#include "mesh.hpp"

#include <algorithm>
#include <utility>

namespace vernier::field {
namespace {

void require_room(std::size_t count) {
  if (count >= none / 2)
    throw InputError("the map needs more than 2^31 cells: raise coarse_factor");
}

}  // namespace

Mesh::Mesh(int width, int height, int block_side)
    : block_side_(block_side), columns_((width - 1) / block_side + 1) {
  const int rows = (height - 1) / block_side + 1;
  const auto stride = static_cast<NodeId>(columns_) + 1;
  block_count_ = static_cast<std::size_t>(columns_) * static_cast<std::size_t>(rows);
  const std::size_t corners = std::size_t{stride} * (static_cast<std::size_t>(rows) + 1);
  require_room(corners);
  // Room for the first fine cells. It takes no memory until it is used.
  constexpr std::size_t spare = 1 << 16;
  tiles_.reserve(2 * block_count_ + 2 * spare);
  nodes_.reserve(2 * corners + spare);

  const auto line = [&](int index, int limit) {
    return static_cast<int>(std::min<std::int64_t>(std::int64_t{index} * block_side, limit));
  };
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns_; ++column) {
      const Cell at{line(column, width), line(row, height)};
      const NodeId id = add_node(at);
      if (column > 0) link(id, west, id - 1);
      if (row > 0) link(id, south, id - stride);
      if (column < columns_ && row < rows) {
        tiles_.push_back(
            {{at.x, at.y, line(column + 1, width), line(row + 1, height)}, blocked, id});
      }
    }
  }
}

const Tile& Mesh::leaf_at(Cell cell) const {
  const Tile* tile = &tiles_[static_cast<std::size_t>(cell.y / block_side_) * columns_ +
                             static_cast<std::size_t>(cell.x / block_side_)];
  while (!tile->is_leaf()) {
    const Tile* first = &tiles_[tile->parts];
    tile = first + static_cast<int>((cell.x >= first->box.x1) | (cell.y >= first->box.y1));
  }
  return *tile;
}

void Mesh::set_cost(TileId leaf, float cost) {
  if (tiles_[leaf].cost != cost) paint(leaf, cost);
}

void Mesh::paint(TileId leaf, float cost) {
  tiles_[leaf].cost = cost;
  walk_rim(tiles_[leaf].corner, east, [&](NodeId id, Direction direction) {
    MeshNode& node = nodes_[id];
    node.cost[direction] = cost;
    // On a side, rather than at a corner, the cell fills two of the node's quadrants.
    if (node.next[left_of(direction)] == none) node.cost[left_of(direction)] = cost;
  });
  touch_rim(tiles_[leaf].corner, east);
}

void Mesh::cut(TileId leaf, bool at_x, int line) {
  const Tile whole = tiles_[leaf];
  const Box box = whole.box;
  // The new edge starts on a side that leaves the tile's corner, and ends on the side opposite.
  const Direction along = at_x ? east : north;
  const Direction across = at_x ? north : east;
  NodeId far_corner = whole.corner;
  while (nodes_[far_corner].at != (at_x ? Cell{box.x0, box.y1} : Cell{box.x1, box.y0})) {
    far_corner = nodes_[far_corner].next[across];
  }
  const NodeId from =
      node_on_side(whole.corner, along, at_x ? Cell{line, box.y0} : Cell{box.x0, line});
  const NodeId to = node_on_side(far_corner, along, at_x ? Cell{line, box.y1} : Cell{box.x1, line});
  touch_rim(whole.corner, east);
  link(from, across, to);

  TileId parts = 0;
  if (free_parts_.empty()) {
    require_room(tiles_.size());
    parts = static_cast<TileId>(tiles_.size());
    tiles_.resize(tiles_.size() + 2);
  } else {
    parts = free_parts_.back();
    free_parts_.pop_back();
  }
  Tile& first = tiles_[parts] = whole;
  Tile& second = tiles_[parts + 1] = whole;
  (at_x ? first.box.x1 : first.box.y1) = line;
  (at_x ? second.box.x0 : second.box.y0) = line;
  second.corner = from;
  tiles_[leaf].parts = parts;
}

void Mesh::merge(TileId id, float cost) {
  if (tiles_[id].is_leaf()) {
    set_cost(id, cost);
    return;
  }
  join(id);
  paint(id, cost);
}

/// Leaves the cost of the joined cell for the caller to paint.
void Mesh::join(TileId id) {
  const TileId parts = std::exchange(tiles_[id].parts, none);
  if (parts == none) return;
  join(parts);
  join(parts + 1);
  // Two leaves that share a whole side have no node inside it.
  const Direction across = tiles_[parts + 1].box.x0 > tiles_[parts].box.x0 ? north : east;
  const NodeId from = tiles_[parts + 1].corner;
  const NodeId to = std::exchange(nodes_[from].next[across], none);
  nodes_[to].next[opposite(across)] = none;
  drop_if_no_corner(from);
  drop_if_no_corner(to);
  free_parts_.push_back(parts);
}

NodeId Mesh::add_node(Cell at) {
  if (free_nodes_.empty()) {
    nodes_.push_back({at});
    is_touched_.push_back(false);
    return static_cast<NodeId>(nodes_.size() - 1);
  }
  const NodeId id = free_nodes_.back();
  free_nodes_.pop_back();
  nodes_[id].at = at;
  return id;
}

void Mesh::link(NodeId from, Direction direction, NodeId to) {
  nodes_[from].next[direction] = to;
  nodes_[to].next[opposite(direction)] = from;
}

/// The node at a point east or north of another along edges. It is made if need be.
NodeId Mesh::node_on_side(NodeId from, Direction direction, Cell at) {
  NodeId to = nodes_[from].next[direction];
  while (nodes_[to].at.x < at.x || nodes_[to].at.y < at.y) {
    from = std::exchange(to, nodes_[to].next[direction]);
  }
  if (nodes_[to].at == at) return to;

  const NodeId id = add_node(at);
  link(from, direction, id);
  link(id, direction, to);
  auto& cost = nodes_[id].cost;
  cost[direction] = cost[left_of(direction)] = nodes_[from].cost[direction];
  cost[opposite(direction)] = cost[right_of(direction)] = nodes_[from].cost[right_of(direction)];
  touch_rim(id, direction);
  touch_rim(id, opposite(direction));
  return id;
}

void Mesh::drop_if_no_corner(NodeId id) {
  const std::array<NodeId, 4> next = nodes_[id].next;
  if (std::count(next.begin(), next.end(), none) != 2) return;
  const Direction direction = next[east] != none ? east : north;
  touch_rim(id, direction);
  touch_rim(id, opposite(direction));
  link(next[opposite(direction)], direction, next[direction]);
  nodes_[id] = {};
  free_nodes_.push_back(id);
  if (tracking_) removed_.push_back(id);
}

void Mesh::touch_rim(NodeId first, Direction direction) {
  if (!tracking_) return;
  // The outside of the map lies to the left of an edge too, and has no rim to walk.
  const Cell at = nodes_[first].at;
  const Box last = tiles_[block_count_ - 1].box;
  const std::array<bool, 4> outside{at.y == last.y1, at.x == 0, at.y == 0, at.x == last.x1};
  if (outside[direction]) return;
  walk_rim(first, direction, [&](NodeId id, Direction /*onward*/) {
    if (is_touched_[id]) return;
    is_touched_[id] = true;
    touched_.push_back(id);
  });
}

std::vector<NodeId> Mesh::take_touched() {
  for (const NodeId id : touched_) is_touched_[id] = false;
  return std::exchange(touched_, {});
}

std::vector<NodeId> Mesh::take_removed() { return std::exchange(removed_, {}); }

}  // namespace vernier::field
