#include "searchers/jps/jump_search.hpp"

#include "common/search/effort.hpp"

namespace vernier::jps {

JumpSearch::JumpSearch(std::shared_ptr<const Grid> grid)
    : grid_(std::move(grid)), frame_(grid_->frame()), octile_(frame_), bits_(*grid_) {}

void JumpSearch::offer(Arrival arrival, double cost) {
  if (records_.improve(frame_.index(arrival.cell), cost, parent_)) {
    open_.push({cost + octile_.distance(arrival.cell, goal_), arrival});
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
  offer({{from.x + Dx * jump.steps, from.y + Dy * jump.steps}, {Dx, Dy}},
        cost + jump.steps * (Dy == 0 ? octile_.across : octile_.down));
}

template <int Dx, int Dy>
void JumpSearch::go_diagonally(Cell from, double cost) {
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
void JumpSearch::expand(Cell cell) {
  const double cost = records_.cost(parent_);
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
  records_.begin(frame_.cell_count());
  open_.reset(octile_.distance(start, goal), 256 * octile_.diagonal);
  offer({start, {0, 0}}, 0);
  while (!open_.empty()) {
    const auto [cell, step] = open_.pop().item;
    parent_ = static_cast<std::uint32_t>(frame_.index(cell));
    if (!records_.close(parent_)) continue;
    if (cell == goal) return turns_from(start);
    effort.expand(cell);
    if (step.x != 0) {
      step.x > 0 ? expand<1, 0>(cell) : expand<-1, 0>(cell);
    } else if (step.y != 0) {
      step.y > 0 ? expand<0, 1>(cell) : expand<0, -1>(cell);
    } else {
      expand_start(cell);
    }
  }
  return std::nullopt;
}

// From its parent, a jump point lies some way diagonally and then some way straight.
std::vector<Cell> JumpSearch::turns_from(Cell start) const {
  const auto width = static_cast<std::uint32_t>(frame_.width);
  std::vector<Cell> turns{goal_};
  for (Cell cell = goal_; cell != start;) {
    const std::uint32_t index = records_.parent(frame_.index(cell));
    const Cell parent{static_cast<int>(index % width), static_cast<int>(index / width)};
    const int dx = cell.x - parent.x;
    const int dy = cell.y - parent.y;
    const int both = std::min(std::abs(dx), std::abs(dy));
    const Cell bend{parent.x + std::clamp(dx, -both, both), parent.y + std::clamp(dy, -both, both)};
    if (bend != cell && bend != parent) turns.push_back(bend);
    turns.push_back(parent);
    cell = parent;
  }
  std::reverse(turns.begin(), turns.end());
  return turns;
}

}  // namespace vernier::jps
