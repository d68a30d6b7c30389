// A broad phase for points: finds the boxes that hold a point without looking at the others.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "lib/collision/geometry.hpp"

namespace vernier::collision {

/// This is a bounding volume hierarchy with eight children to a node, which are tested together. It
/// is built once, by halving the boxes at the median of their centres.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes);

  /// Calls `accept(index)` for the boxes that hold the point until one call returns true, and says
  /// whether one did. A box that misses the point by less than single precision may be among them.
  template <class Accept>
  bool any_of(const Vector3& point, const Accept& accept) const {
    return search(nodes_[0], to_single(point), accept);
  }

 private:
  static constexpr std::size_t width = 8;
  using Point = std::array<float, 3>;

  struct Node {
    /// The bounds are indexed by axis, and then by child. The box of an unused child is empty.
    std::array<std::array<float, width>, 3> low;
    std::array<std::array<float, width>, 3> high;
    /// Each is the index of a box if its bit in `leaves` is set, and otherwise of a node.
    std::array<std::uint32_t, width> children{};
    std::uint32_t leaves = 0;
  };

  /// Rounding keeps numbers in order, so a box that holds a point still does afterwards.
  static Point to_single(const Vector3& point) {
    return {static_cast<float>(point[0]), static_cast<float>(point[1]),
            static_cast<float>(point[2])};
  }

  /// Returns a bit for each child whose box holds the point.
  static std::uint32_t children_at(const Node& node, const Point& point);

  template <class Accept>
  bool search(const Node& node, const Point& point, const Accept& accept) const {
    for (std::uint32_t hits = children_at(node, point); hits != 0; hits &= hits - 1) {
      const int slot = std::countr_zero(hits);
      const std::uint32_t child = node.children[slot];
      if ((node.leaves >> slot & 1) != 0 ? accept(child) : search(nodes_[child], point, accept))
        return true;
    }
    return false;
  }

  /// Adds the node for the boxes at `indices`, and returns its index.
  std::uint32_t add_node(std::span<const Box> boxes, std::span<std::uint32_t> indices);

  std::vector<Node> nodes_;
};

}  // namespace vernier::collision
