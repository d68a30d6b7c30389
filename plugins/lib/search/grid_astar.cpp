#include "lib/search/grid_astar.hpp"

#include <bit>

#include "lib/search/effort.hpp"
#include "lib/search/moves.hpp"
#include "lib/search/octile.hpp"

namespace vernier::search {
namespace {

constexpr unsigned no_move = 8;

/// The moves that continue a diagonal-first path. It turns off a straight line only just past an
/// obstacle, which kept it from turning earlier.
constexpr unsigned canonical_moves(unsigned arrival, unsigned free) {
  if (arrival == no_move) return 0xFF;
  unsigned onward = move_bit(arrival);
  for (const int side : {-1, 1}) {
    if (arrival % 2 == 1) {
      onward |= move_bit(arrival, side);
    } else if ((free & move_bit(arrival, 3 * side)) == 0) {
      onward |= move_bit(arrival, side) | move_bit(arrival, 2 * side);
    }
  }
  return onward;
}

/// By the move that arrived, then by the free neighbours.
constexpr auto uniform_successors = [] {
  std::array<std::array<std::uint8_t, 256>, no_move + 1> table{};
  for (unsigned arrival = 0; arrival <= no_move; ++arrival) {
    for (unsigned free = 0; free < 256; ++free) {
      table[arrival][free] = legal_moves(free) & canonical_moves(arrival, free);
    }
  }
  return table;
}();

}  // namespace

void GridAStar::attach(std::shared_ptr<const Grid> grid, Context /*context*/) {
  grid_ = std::move(grid);
}

std::optional<std::vector<Cell>> GridAStar::search(Cell start, Cell goal, Context context) {
  const GridState state = grid_->state();
  const Octile octile(grid_->frame());
  const double distance = octile.distance(start, goal);
  bool found = false;
  if (weight_ > 1) {
    // Keys fall as well as rise, and the pruning of successors relies on least costs.
    heap_.clear();
    found = reach<false>(heap_, start, goal, context);
  } else if (state.uniform()) {
    buckets_.reset(distance, 8 * octile.diagonal);
    found = reach<true>(buckets_, start, goal, context);
  } else {
    // A few very costly cells must not widen the buckets for all the rest.
    const double costliest = std::min<double>(state.max_cost, 32.0 * state.min_cost);
    buckets_.reset(distance * state.min_cost, (costliest + state.min_cost) * octile.diagonal);
    found = reach<false>(buckets_, start, goal, context);
  }
  if (!found) return std::nullopt;
  return turns_between(start, goal);
}

template <bool Uniform, class Queue>
[[gnu::flatten]] bool GridAStar::reach(Queue& open, Cell start, Cell goal, Context context) {
  const GridView view = grid_->view();
  const Octile octile(view.frame);
  const double per_length = Uniform ? 1 : weight_ * grid_->state().min_cost;
  std::array<double, 8> lengths{};
  for (unsigned move = 0; move < 8; ++move) lengths[move] = octile.distance({0, 0}, moves[move]);

  Effort effort(context);
  records_.begin(view.frame.cell_count());
  records_.improve(view.frame.index(start), 0, no_move);
  open.push({per_length * octile.distance(start, goal), start});
  while (!open.empty()) {
    const Cell cell = open.pop().item;
    const std::size_t here = view.frame.index(cell);
    if (!records_.close(here)) continue;
    if (cell == goal) return true;
    effort.expand(cell);

    const double so_far = records_.cost(here);
    const unsigned free = free_neighbours(view, cell);
    unsigned onward = Uniform ? uniform_successors[records_.parent(here)][free] : legal_moves(free);
    for (; onward != 0; onward &= onward - 1) {
      const auto move = static_cast<unsigned>(std::countr_zero(onward));
      const Cell next = moved(cell, moves[move]);
      const std::size_t there = view.frame.index(next);
      const double mean = Uniform ? 1 : (double{view.costs[here]} + view.costs[there]) / 2;
      const double cost = so_far + lengths[move] * mean;
      if (records_.improve(there, cost, move)) {
        open.push({cost + per_length * octile.distance(next, goal), next});
      }
    }
  }
  return false;
}

std::vector<Cell> GridAStar::turns_between(Cell start, Cell goal) const {
  const Frame& frame = grid_->frame();
  std::vector<Cell> turns;
  unsigned leaving = no_move;
  for (Cell cell = goal; cell != start;) {
    const unsigned arrival = records_.parent(frame.index(cell));
    if (arrival != leaving) turns.push_back(cell);
    leaving = arrival;
    cell = {cell.x - moves[arrival].x, cell.y - moves[arrival].y};
  }
  turns.push_back(start);
  std::reverse(turns.begin(), turns.end());
  return turns;
}

}  // namespace vernier::search
