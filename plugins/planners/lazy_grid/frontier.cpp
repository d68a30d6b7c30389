#include "planners/lazy_grid/frontier.hpp"

#include <array>

namespace vernier::lazy_grid {

Frontier::Frontier(std::size_t dimension, std::int32_t cell_size) : cell_size_(cell_size) {
  // Joints that are far apart in the list are seldom in one arm.
  constexpr std::int32_t farthest_partner = 6;
  for (std::int32_t b = 1; b < static_cast<std::int32_t>(dimension); ++b) {
    for (std::int32_t a = std::max(0, b - farthest_partner); a < b; ++a) {
      projections_.emplace_back(a, b);
    }
  }
  if (projections_.empty()) projections_.emplace_back(0, 0);
}

bool Frontier::add(NodeId node, CoordinateView place) {
  const auto coarse = [&](std::int32_t plane) {
    return (plane < 0 ? plane - cell_size_ + 1 : plane) / cell_size_;
  };
  const std::size_t known = cells_.size();
  for (std::size_t i = 0; i < projections_.size(); ++i) {
    const auto [a, b] = projections_[i];
    const NodeId index = index_.find_or_add(
        std::array{static_cast<std::int32_t>(i), coarse(place[a]), coarse(place[b])});
    // As in the paper, the first joints get more attention, because they move the arm most.
    const std::uint64_t work = 1 + a + b;
    if (index == cells_.size()) cells_.push_back({{}, work, work});
    Cell& cell = cells_[index];
    if (cell.nodes.empty()) queue_.emplace(cell.work, index);
    cell.nodes.push_back(node);
  }
  return cells_.size() > known;
}

NodeId Frontier::next(std::mt19937_64& random, const std::function<bool(NodeId)>& is_spent) {
  while (!queue_.empty()) {
    const NodeId index = queue_.top().second;
    queue_.pop();
    Cell& cell = cells_[index];
    while (!cell.nodes.empty()) {
      NodeId& node = cell.nodes[random() % cell.nodes.size()];
      if (!is_spent(node)) {
        queue_.emplace(cell.work += cell.work_per_turn, index);
        return node;
      }
      node = cell.nodes.back();
      cell.nodes.pop_back();
    }
  }
  return no_node;
}

}  // namespace vernier::lazy_grid
