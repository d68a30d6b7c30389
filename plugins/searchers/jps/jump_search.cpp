#include "searchers/jps/jump_search.hpp"

#include <utility>

#include "common/search/effort.hpp"

namespace vernier::jps {

JumpSearch::JumpSearch(std::shared_ptr<const Grid> grid)
    : grid_(std::move(grid)), octile_(grid_->frame()), bits_(*grid_) {}

inline void JumpSearch::offer(const JumpPoint& point) {
  if (const std::uint32_t number = points_.improve(point); number != JumpPoints::none) {
    open_.push({point.cost + octile_.distance(point.cell, goal_), number});
  }
}

template <int Dx, int Dy>
void JumpSearch::go_straight(Cell from, double cost) {
  Jump jump = bits_.jump<Dx, Dy>(from);
  if (Dy == 0 ? from.y == goal_.y : from.x == goal_.x) {
    const int to_goal = Dx * (goal_.x - from.x) + Dy * (goal_.y - from.y);
    if (to_goal >= 0 && to_goal < jump.steps) jump = {to_goal, true};
  }
  if (!jump.at_jump_point) return;
  offer({cost + jump.steps * (Dy == 0 ? octile_.across : octile_.down),
         {from.x + Dx * jump.steps, from.y + Dy * jump.steps}, parent_, Dx, Dy});
}

template <int Dx, int Dy>
[[gnu::flatten]] void JumpSearch::go_diagonally(Cell from, double cost) {
  while (bits_.is_free({from.x + Dx, from.y}) && bits_.is_free({from.x, from.y + Dy}) &&
         bits_.is_free({from.x + Dx, from.y + Dy})) {
    from = {from.x + Dx, from.y + Dy};
    cost += octile_.diagonal;
    go_straight<Dx, 0>(from, cost);
    go_straight<0, Dy>(from, cost);
  }
}

void JumpSearch::expand_start(Cell cell) {
  go_straight<1, 0>(cell, 0);
  go_straight<0, 1>(cell, 0);
  go_straight<-1, 0>(cell, 0);
  go_straight<0, -1>(cell, 0);
  go_diagonally<1, 1>(cell, 0);
  go_diagonally<-1, 1>(cell, 0);
  go_diagonally<-1, -1>(cell, 0);
  go_diagonally<1, -1>(cell, 0);
}

// Straight on, and round each obstacle that has just been passed: the forced neighbours.
template <int Dx, int Dy>
[[gnu::flatten]] void JumpSearch::expand(Cell cell, double cost) {
  go_straight<Dx, Dy>(cell, cost);
  if (!bits_.is_free({cell.x - Dx + Dy, cell.y - Dy + Dx})) {
    go_straight<Dy, Dx>(cell, cost);
    go_diagonally<Dx + Dy, Dy + Dx>(cell, cost);
  }
  if (!bits_.is_free({cell.x - Dx - Dy, cell.y - Dy - Dx})) {
    go_straight<-Dy, -Dx>(cell, cost);
    go_diagonally<Dx - Dy, Dy - Dx>(cell, cost);
  }
}

std::optional<std::vector<Cell>> JumpSearch::search(Cell start, Cell goal, Context context) {
  bits_.catch_up(*grid_);
  search::Effort effort(context, 64);
  goal_ = goal;
  points_.clear();
  open_.reset(octile_.distance(start, goal), 256 * octile_.diagonal);
  offer({0, start, JumpPoints::none, 0, 0});
  while (!open_.empty()) {
    parent_ = open_.pop().item;
    if (std::exchange(points_[parent_].closed, true)) continue;
    const JumpPoint point = points_[parent_];
    if (point.cell == goal) return turns_to(parent_);
    effort.expand(point.cell);
    if (point.dx != 0) {
      point.dx > 0 ? expand<1, 0>(point.cell, point.cost) : expand<-1, 0>(point.cell, point.cost);
    } else if (point.dy != 0) {
      point.dy > 0 ? expand<0, 1>(point.cell, point.cost) : expand<0, -1>(point.cell, point.cost);
    } else {
      expand_start(point.cell);
    }
  }
  return std::nullopt;
}

// From its parent, a jump point lies some way diagonally and then some way straight.
std::vector<Cell> JumpSearch::turns_to(std::uint32_t last) const {
  std::vector<Cell> turns;
  turns.reserve(128);
  turns.push_back(goal_);
  for (JumpPoint point = points_[last]; point.parent != JumpPoints::none; point = points_[point.parent]) {
    const Cell cell = point.cell;
    const Cell parent = points_[point.parent].cell;
    const int dx = cell.x - parent.x;
    const int dy = cell.y - parent.y;
    const int both = std::min(std::abs(dx), std::abs(dy));
    const Cell bend{parent.x + std::clamp(dx, -both, both), parent.y + std::clamp(dy, -both, both)};
    if (bend != cell && bend != parent) turns.push_back(bend);
    turns.push_back(parent);
  }
  std::reverse(turns.begin(), turns.end());
  return turns;
}

}  // namespace vernier::jps
