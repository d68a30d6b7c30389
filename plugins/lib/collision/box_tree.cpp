#include "lib/collision/box_tree.hpp"

#include <numeric>

namespace vernier::collision {
namespace {

using BoxIndices = std::span<std::uint32_t>;

/// Adds `count` groups of boxes that lie together to `groups`. The count is a power of two, and
/// some groups are empty if there are fewer boxes.
void split_into_groups(std::span<const Box> boxes, BoxIndices indices, std::size_t count,
                       std::vector<BoxIndices>& groups) {
  if (count == 1) return groups.push_back(indices);
  Box centres;
  for (const std::uint32_t index : indices) centres.add(boxes[index].centre());
  const std::size_t axis = centres.longest_axis();
  const std::size_t half = indices.size() / 2;
  std::ranges::nth_element(indices, indices.begin() + half, {},
                           [&](std::uint32_t index) { return boxes[index].centre()[axis]; });
  split_into_groups(boxes, indices.first(half), count / 2, groups);
  split_into_groups(boxes, indices.subspan(half), count / 2, groups);
}

}  // namespace

BoxTree::BoxTree(std::span<const Box> boxes) {
  std::vector<std::uint32_t> indices(boxes.size());
  std::iota(indices.begin(), indices.end(), 0);
  add_node(boxes, indices);
}

std::uint32_t BoxTree::add_node(std::span<const Box> boxes, std::span<std::uint32_t> indices) {
  const auto place = static_cast<std::uint32_t>(nodes_.size());
  nodes_.emplace_back();
  std::vector<BoxIndices> groups;
  split_into_groups(boxes, indices, width, groups);
  Node node{};
  for (std::size_t slot = 0; slot < width; ++slot) {
    const BoxIndices group = groups[slot];
    Box around;
    for (const std::uint32_t index : group) {
      around.add(boxes[index].low);
      around.add(boxes[index].high);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      node.low[axis][slot] = to_single(around.low)[axis];
      node.high[axis][slot] = to_single(around.high)[axis];
    }
    if (group.empty()) continue;
    node.leaves |= group.size() == 1 ? 1U << slot : 0;
    node.children[slot] = group.size() == 1 ? group[0] : add_node(boxes, group);
  }
  nodes_[place] = node;
  return place;
}

std::uint32_t BoxTree::children_at(const Node& node, const Point& point) {
  // With no branch and no shift by a variable, the compiler tests several children at once.
  static constexpr std::array<std::uint32_t, width> bits{1, 2, 4, 8, 16, 32, 64, 128};
  const auto [x, y, z] = point;
  std::uint32_t hits = 0;
  for (std::size_t slot = 0; slot < width; ++slot) {
    const auto spans = [&](std::size_t axis, float value) {
      return static_cast<std::uint32_t>(node.low[axis][slot] <= value) &
             static_cast<std::uint32_t>(value <= node.high[axis][slot]);
    };
    hits |= bits[slot] & -(spans(0, x) & spans(1, y) & spans(2, z));
  }
  return hits;
}

}  // namespace vernier::collision
