#include "planners/lazy_grid/frontier.hpp"

#include <limits>

namespace vernier::lazy_grid {

Frontier::Frontier(std::size_t dimension, std::int32_t cell_size) : cell_size_(cell_size) {
  // Joints that are far apart in the list are seldom in one arm.
  constexpr std::size_t farthest_partner = 6;
  for (std::size_t b = 1; b < dimension; ++b) {
    // As in the paper, the first joints get more attention, because they move the arm most.
    for (std::size_t a = b - std::min(b, farthest_partner); a < b; ++a)
      projections_.push_back({a, b, 1 / static_cast<float>(1 + a + b)});
  }
  if (projections_.empty()) projections_.push_back({0, 0, 1});
  counts_.resize(projections_.size() * side * side);
}

bool Frontier::add(NodeId node, CoordinateView place) {
  const auto first_cell = static_cast<std::uint32_t>(cells_.size());
  for (const std::int32_t plane : place) {
    const std::int32_t cell = (plane < 0 ? plane - cell_size_ + 1 : plane) / cell_size_;
    cells_.push_back(static_cast<std::uint32_t>(cell) % side);
  }
  const std::size_t before = spread_;
  const std::uint8_t* const cell = &cells_[first_cell];
  std::uint16_t* counts = counts_.data();
  for (const Projection& each : projections_) {
    std::uint16_t& count = counts[cell[each.first] * side + cell[each.second]];
    spread_ += count == 0 ? 1 : 0;
    count += count < std::numeric_limits<std::uint16_t>::max() ? 1 : 0;
    counts += std::size_t{side} * side;
  }
  schedule({0, 1, node, first_cell});
  return spread_ > before;
}

void Frontier::schedule(Turn turn) {
  const std::uint8_t* const cell = &cells_[turn.first_cell];
  const std::uint16_t* counts = counts_.data();
  float share = 0;
  for (const Projection& each : projections_) {
    share +=
        each.attention / static_cast<float>(counts[cell[each.first] * side + cell[each.second]]);
    counts += std::size_t{side} * side;
  }
  turn.due = static_cast<float>(turn.number) / share;
  queue_.push(turn);
}

NodeId Frontier::next(std::uint32_t most_turns) {
  if (queue_.empty()) return no_node;
  Turn turn = queue_.top();
  queue_.pop();
  if (turn.number++ < most_turns) schedule(turn);
  return turn.node;
}

}  // namespace vernier::lazy_grid
