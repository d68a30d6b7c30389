// The jump points that one search has reached.
#pragma once

#include <cstdint>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::jps {

struct JumpPoint {
  double cost;
  Cell cell;
  std::uint32_t parent;
  /// The straight move that reached it.
  std::int8_t dx;
  std::int8_t dy;
  bool closed = false;
};

/// They are few and far apart, so a record for each cell would miss the cache at every one. These
/// lie side by side, numbered in order of discovery, and a small hash table finds them.
class JumpPoints {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  void clear() {
    for (const std::size_t slot : filled_) slots_[slot] = none;
    filled_.clear();
    points_.clear();
  }
  JumpPoint& operator[](std::uint32_t number) { return points_[number]; }
  const JumpPoint& operator[](std::uint32_t number) const { return points_[number]; }

  /// The point's number if this is the best way to its cell so far, or else `none`.
  std::uint32_t improve(const JumpPoint& point) {
    const std::size_t slot = slot_of(point.cell);
    if (const std::uint32_t known = slots_[slot]; known != none) {
      if (points_[known].cost <= point.cost || points_[known].closed) return none;
      points_[known] = point;
      return known;
    }
    const auto number = static_cast<std::uint32_t>(points_.size());
    slots_[slot] = number;
    filled_.push_back(slot);
    points_.push_back(point);
    if (8 * points_.size() > slots_.size()) grow();
    return number;
  }

 private:
  /// The slot that holds a cell, or the empty one that would.
  std::size_t slot_of(Cell cell) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const std::uint64_t key = static_cast<std::uint64_t>(cell.y) * 0x3C6EF35F + cell.x;
    std::size_t slot = key * golden_ratio >> (64 - bits_);
    while (slots_[slot] != none && points_[slots_[slot]].cell != cell) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    return slot;
  }
  void grow() {
    slots_.assign(2 * slots_.size(), none);
    ++bits_;
    for (std::uint32_t number = 0; number < points_.size(); ++number) {
      filled_[number] = slot_of(points_[number].cell);
      slots_[filled_[number]] = number;
    }
  }

  int bits_ = 10;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(std::size_t{1} << bits_, none);
  std::vector<std::size_t> filled_;
  std::vector<JumpPoint> points_;
};

}  // namespace vernier::jps
