// Finds the obstacles near a place without looking at the others: an R-tree of their bounding
// boxes.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lib/collision/geometry.hpp"

namespace vernier::collision {

class ObstacleIndex {
 public:
  ObstacleIndex();
  ~ObstacleIndex();

  std::size_t size() const;
  bool empty() const { return size() == 0; }
  void insert(std::uint32_t part, const Box& box);
  /// `box` is the one that it was inserted with.
  void erase(std::uint32_t part, const Box& box);
  /// Fills `parts` with the parts whose boxes overlap `box`. It is thread-safe.
  void find(const Box& box, std::vector<std::uint32_t>& parts) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace vernier::collision
