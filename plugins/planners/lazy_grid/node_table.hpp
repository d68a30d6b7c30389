// A NodeTable numbers the grid nodes that a search has met, in any dimension.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace vernier::lazy_grid {

/// Coordinates hold the index of a plane for each joint.
using Coordinates = std::vector<std::int32_t>;
using CoordinateView = std::span<const std::int32_t>;
using NodeId = std::uint32_t;

inline constexpr NodeId no_node = ~NodeId{0};

class NodeTable {
 public:
  explicit NodeTable(std::size_t dimension) : dimension_(dimension), slots_(256, no_node) {}

  std::size_t size() const { return coordinates_.size() / dimension_; }
  /// The view is valid until the next node is added.
  CoordinateView operator[](NodeId node) const {
    return {&coordinates_[node * dimension_], dimension_};
  }

  /// Returns `no_node` if the place is not in the table.
  NodeId find(CoordinateView place) const { return slots_[slot_of(place)]; }

  /// New nodes take the next number, from 0.
  NodeId find_or_add(CoordinateView place) {
    NodeId& slot = slots_[slot_of(place)];
    if (slot != no_node) return slot;
    const NodeId node = slot = static_cast<NodeId>(size());
    coordinates_.insert(coordinates_.end(), place.begin(), place.end());
    if (2 * std::size_t{node} > slots_.size()) {
      slots_.assign(4 * slots_.size(), no_node);
      for (NodeId each = 0; each <= node; ++each) slots_[slot_of((*this)[each])] = each;
    }
    return node;
  }

 private:
  std::size_t slot_of(CoordinateView place) const {
    std::uint64_t hash = 0;
    for (const std::int32_t plane : place) {
      hash = (hash + static_cast<std::uint32_t>(plane)) * 0x9e3779b97f4a7c15;
    }
    for (hash >>= 32;; ++hash) {
      const std::size_t slot = hash & (slots_.size() - 1);
      if (slots_[slot] == no_node) return slot;
      // For so few numbers, this is faster than the call to memcmp that std::equal makes.
      if (std::ranges::mismatch((*this)[slots_[slot]], place).in2 == place.end()) return slot;
    }
  }

  std::size_t dimension_;
  std::vector<std::int32_t> coordinates_;
  std::vector<NodeId> slots_;
};

}  // namespace vernier::lazy_grid
