// A bounding volume hierarchy over points, built in linear time from their order on a Z curve.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/solids/point_block.hpp"
#include "common/solids/vector.hpp"

namespace vernier::collision {

/// Sorts points by Morton code, and halves each run where its codes first differ. The points are
/// kept in single precision, which is what sensors give.
class PointTree {
 public:
  /// Nodes are in depth-first order, so the first child is the next node.
  struct Node {
    /// Around the points under it.
    std::array<float, 3> low;
    std::array<float, 3> high;
    /// Its leaves' blocks. A leaf has one.
    std::uint32_t first_block;
    std::uint32_t last_block;
    /// Zero for a leaf.
    std::uint32_t second_child;
    /// How many of a leaf's slots are in use.
    std::uint32_t count;

    Box box() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }
  };

  /// x y z each, all finite. There must be at least one.
  explicit PointTree(std::span<const double> points);

  /// One slot of a node's first block. Slot 0 is always in use.
  Vector3 point(const Node& node, std::size_t slot) const {
    const PointBlock& block = blocks[node.first_block];
    return {block.x[slot], block.y[slot], block.z[slot]};
  }

  std::vector<Node> nodes;
  std::vector<PointBlock> blocks;
};

}  // namespace vernier::collision
