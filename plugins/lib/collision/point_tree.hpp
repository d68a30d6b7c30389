// A bounding volume hierarchy over points, built in linear time from their order on a Z curve.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lib/base/cancel_check.hpp"
#include "lib/collision/geometry.hpp"
#include "lib/collision/point_block.hpp"

namespace vernier::collision {

/// Sorts points by Morton code, and halves each run where its codes first differ. The points are
/// kept in single precision, which is what sensors give.
class PointTree {
 public:
  /// Nodes are in depth-first order, so the first child is the next node.
  struct Node {
    /// This box holds the points under the node.
    std::array<float, 3> low{};
    std::array<float, 3> high{};
    /// The node's points begin at this block.
    std::uint32_t first_block = 0;
    std::uint32_t last_block = 0;
    /// A leaf has 0 here.
    std::uint32_t second_child = 0;
    /// A leaf has this many points.
    std::uint32_t count = 0;

    Box box() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }
  };

  /// `points` holds x, y and z of at least one point, and all must be finite. A cell up to
  /// `small_cell` metres wide may be one leaf of many blocks.
  PointTree(std::span<const double> points, double small_cell, base::CancelCheck cancel);

  /// Returns one of a leaf's points. Any node has a point 0.
  Vector3 point(const Node& node, std::size_t index) const {
    const PointBlock& block = blocks[node.first_block + index / PointBlock::capacity];
    const std::size_t slot = index % PointBlock::capacity;
    return {block.x[slot], block.y[slot], block.z[slot]};
  }

  std::vector<Node> nodes;
  std::vector<PointBlock> blocks;
};

}  // namespace vernier::collision
