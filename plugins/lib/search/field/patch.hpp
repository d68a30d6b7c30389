// A free cell of any size with the nodes around it: all that Field D* needs to know of a cell.
#pragma once

#include <array>
#include <span>
#include <vector>
#include <vernier/frame.hpp>

#include "lib/search/incremental/labels.hpp"

namespace vernier::field {

using incremental::Labels;
using incremental::NodeId;
using incremental::unreached;

/// This describes a node, and the edge from it to the next node of the rim.
struct RimNode {
  NodeId node = 0;
  GridPoint at;
  /// This is the cost of the cell on the edge's other side.
  float beyond = 0;
  /// If this is true, a path may meet the edge between its ends.
  bool interpolates = true;
  /// No path may touch a corner where two blocked cells meet diagonally.
  bool pinch = false;
  /// This is the node's cost to the goal. The code that needs it fills it in.
  double g = unreached;
};

struct Patch {
  Box box{};
  double cost = 0;
  /// The rim runs anticlockwise from the corner at the least x and y.
  std::vector<RimNode> rim;

  bool contains(GridPoint point) const {
    return point.x >= box.x0 && point.x <= box.x1 && point.y >= box.y0 && point.y <= box.y1;
  }
};

/// This list holds the free cells that one point lies in or on. It keeps its memory from point to
/// point.
class Patches {
 public:
  void clear() { count_ = 0; }
  Patch& add(Box box, double cost) {
    Patch& patch = patches_[count_++];
    patch.box = box;
    patch.cost = cost;
    patch.rim.clear();
    return patch;
  }
  std::span<Patch> all() { return {patches_.data(), count_}; }

 private:
  std::array<Patch, 4> patches_;
  std::size_t count_ = 0;
};

/// Calls `visit(cell)` for the one, two or four map cells at a point, inside the map or not.
template <class Visit>
void for_each_cell_at(GridPoint point, Visit visit) {
  const Cell cell{static_cast<int>(point.x), static_cast<int>(point.y)};
  for (int y = cell.y - (point.y == cell.y ? 1 : 0); y <= cell.y; ++y) {
    for (int x = cell.x - (point.x == cell.x ? 1 : 0); x <= cell.x; ++x) visit(Cell{x, y});
  }
}

/// A waypoint is a vertex of a path.
struct Waypoint {
  GridPoint at;
  /// This is the cost from the start.
  double spent = 0;
};
using Route = std::vector<Waypoint>;

}  // namespace vernier::field
