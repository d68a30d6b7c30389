#include "mesh.hpp"

#include <algorithm>
#include <span>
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
  leaf_count_ = block_count_;
  const std::size_t corners = std::size_t{stride} * (static_cast<std::size_t>(rows) + 1);
  require_room(corners);
  // Reserve room for the first fine cells. It takes no memory until it is used.
  constexpr std::size_t spare = 1 << 16;
  tiles_.reserve(2 * block_count_ + spare);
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

Tile Mesh::leaf_at(Cell cell) const {
  const Tile* tile = &tiles_[static_cast<std::size_t>(cell.y / block_side_) * columns_ +
                             static_cast<std::size_t>(cell.x / block_side_)];
  while (tile->kind == Tile::Kind::halved) {
    const Tile* first = &tiles_[tile->parts];
    tile = first + static_cast<int>((cell.x >= first->box.x1) | (cell.y >= first->box.y1));
  }
  if (tile->kind == Tile::Kind::leaf) return *tile;
  const NodeId corner = corner_in(*tile, cell);
  return {box_of(cell), nodes_[corner].cost[east], corner};
}

void Mesh::set_cost(TileId leaf, float cost) {
  if (std::exchange(tiles_[leaf].cost, cost) != cost) paint(tiles_[leaf].corner, cost);
}

void Mesh::paint(NodeId corner, float cost) {
  walk_rim(corner, east, [&](NodeId id, Direction direction) {
    MeshNode& node = nodes_[id];
    node.cost[direction] = cost;
    // On a side, rather than at a corner, the cell fills two of the node's quadrants.
    if (node.next[left_of(direction)] == none) node.cost[left_of(direction)] = cost;
  });
  touch_cell(corner, east);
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
  link(from, across, to);
  touch_cell(from, across);
  touch_cell(to, opposite(across));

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
  tiles_[leaf].kind = Tile::Kind::halved;
  ++leaf_count_;
}

void Mesh::dice(TileId leaf) {
  Tile& tile = tiles_[leaf];
  const Box box = tile.box;
  if (const auto unused = free_corners_.find(area(box)); unused != free_corners_.end()) {
    tile.parts = free_corners_.extract(unused).mapped();
  } else {
    require_room(nodes_.size() + area(box));
    tile.parts = static_cast<TileId>(corners_.size());
    corners_.resize(corners_.size() + area(box));
  }
  tile.kind = Tile::Kind::diced;
  leaf_count_ += area(box) - 1;

  // Add nodes row by row. Neighbouring tiles may already have put nodes on this tile's sides.
  const auto width = static_cast<std::size_t>(box.x1 - box.x0);
  std::vector<NodeId> row{tile.corner};
  row.reserve(width + 1);
  for (int x = box.x0 + 1; x <= box.x1; ++x)
    row.push_back(node_on_side(row.back(), east, {x, box.y0}));
  auto listed = corners_.begin() + tile.parts;
  for (int y = box.y0 + 1; y <= box.y1; ++y) {
    listed = std::copy_n(row.begin(), width, listed);
    row.front() = node_on_side(row.front(), north, {box.x0, y});
    row.back() = node_on_side(row.back(), north, {box.x1, y});
    for (std::size_t i = 1; i < width; ++i) {
      const Cell at{box.x0 + static_cast<int>(i), y};
      const NodeId id = y < box.y1 ? add_node(at) : node_on_side(row[i - 1], east, at);
      if (y < box.y1) nodes_[id].cost.fill(tile.cost);
      link(std::exchange(row[i], id), north, id);
    }
    for (std::size_t i = 0; i < width && y < box.y1; ++i) link(row[i], east, row[i + 1]);
  }
  for (const NodeId corner : std::span(corners_).subspan(tile.parts, area(box)))
    touch_cell(corner, east);
}

void Mesh::merge(TileId id, float cost) {
  if (tiles_[id].kind == Tile::Kind::leaf) {
    set_cost(id, cost);
    return;
  }
  join(id);
  tiles_[id].cost = cost;
  paint(tiles_[id].corner, cost);
}

/// Leaves the cost of the joined cell for the caller to paint.
void Mesh::join(TileId id) {
  const Tile::Kind kind = std::exchange(tiles_[id].kind, Tile::Kind::leaf);
  if (kind == Tile::Kind::diced) join_diced(tiles_[id]);
  if (kind != Tile::Kind::halved) return;
  const TileId parts = tiles_[id].parts;
  join(parts);
  join(parts + 1);
  // Two leaves that share a whole side have no node inside it.
  const Direction across = tiles_[parts + 1].box.x0 > tiles_[parts].box.x0 ? north : east;
  const NodeId from = tiles_[parts + 1].corner;
  const NodeId to = unlink(from, across);
  drop_if_no_corner(from);
  drop_if_no_corner(to);
  free_parts_.push_back(parts);
  --leaf_count_;
}

void Mesh::join_diced(const Tile& tile) {
  const Box box = tile.box;
  // Each edge inside the tile leaves some cell's corner, to the east or the north.
  std::vector<NodeId> loose;
  for (const NodeId corner : std::span(corners_).subspan(tile.parts, area(box))) {
    const Cell at = nodes_[corner].at;
    for (const Direction direction : {east, north}) {
      if (direction == east ? at.y == box.y0 : at.x == box.x0) continue;
      loose.insert(loose.end(), {corner, unlink(corner, direction)});
    }
  }
  std::ranges::sort(loose);
  loose.erase(std::unique(loose.begin(), loose.end()), loose.end());
  for (const NodeId id : loose) drop_if_no_corner(id);
  free_corners_.emplace(area(box), tile.parts);
  leaf_count_ -= area(box) - 1;
}

NodeId Mesh::add_node(Cell at) {
  if (free_nodes_.empty()) {
    nodes_.push_back({at});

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

/// Returns the node at the edge's other end.
NodeId Mesh::unlink(NodeId from, Direction direction) {
  const NodeId to = std::exchange(nodes_[from].next[direction], none);
  nodes_[to].next[opposite(direction)] = none;
  return to;
}

/// Follows edges east or north from a node to `at`. Returns the node there, and adds it if needed.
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
  touch_cell(id, direction);
  touch_cell(id, opposite(direction));
  return id;
}

void Mesh::drop_if_no_corner(NodeId id) {
  const std::array<NodeId, 4> next = nodes_[id].next;
  const auto edges = 4 - std::count(next.begin(), next.end(), none);
  if (edges > 2) return;
  if (edges == 2) {
    const Direction direction = next[east] != none ? east : north;
    link(next[opposite(direction)], direction, next[direction]);
    touch_cell(next[opposite(direction)], direction);
    touch_cell(next[direction], opposite(direction));
  }
  nodes_[id] = {};
  free_nodes_.push_back(id);
  if (tracking_) removed_.push_back(id);
}

bool Mesh::has_cell_on_left(NodeId from, Direction direction) const {
  const Cell at = nodes_[from].at;
  const Box last = tiles_[block_count_ - 1].box;
  const std::array<bool, 4> outside{at.y == last.y1, at.x == 0, at.y == 0, at.x == last.x1};
  return nodes_[from].next[direction] != none && !outside[direction];
}

bool Mesh::take_edits(std::size_t most, Edits& edits) {
  if (!std::exchange(tracking_, true)) return false;
  edits.removed.swap(removed_);
  removed_.clear();
  edits.touched.clear();
  walked_.resize(nodes_.size());
  for (const auto& [from, direction] : touched_cells_) {
    // If the edge has since been removed, its removal noted the cells that remain.
    if ((walked_[from] & (1U << direction)) != 0 || !has_cell_on_left(from, direction)) continue;
    walk_rim(from, direction, [&](NodeId id, Direction onward) {
      if (walked_[id] == 0) edits.touched.push_back(id);
      walked_[id] |= 1U << onward;
    });
    if (edits.touched.size() > most) break;
  }
  touched_cells_.clear();
  // A large change should not leave a large list behind.
  if (edits.touched.size() > most) touched_cells_.shrink_to_fit();
  for (const NodeId id : edits.touched) walked_[id] = 0;
  return edits.touched.size() <= most;
}

}  // namespace vernier::field
