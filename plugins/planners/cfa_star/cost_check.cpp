#include "planners/cfa_star/cost_check.hpp"

#include <algorithm>
#include <cmath>

#include "lib/search/moves.hpp"

namespace vernier::cfa_star {
namespace {

constexpr double allowed_over_bound = 1.1;
constexpr double allowed_over_estimate = 1.02;

/// On smooth ground the coarse cost may still be off by about one link, so a short path is allowed
/// less over it, and a very short one is never accepted.
double allowed_over_smooth_estimate(std::size_t steps) {
  constexpr double least_steps = 16;
  const double length = static_cast<double>(steps) / least_steps;
  return length < 1 ? 0 : std::lerp(1.0, 1.04, std::min(length - 1, 1.0));
}

double cost_along(const GridView& view, const GridState& state, const search::Octile& octile,
                  std::span<const Cell> turns) {
  double cost = 0;
  for (std::size_t i = 1; i < turns.size(); ++i) {
    if (state.uniform()) {
      cost += state.min_cost * octile.distance(turns[i - 1], turns[i]);
      continue;
    }
    for (Cell at = turns[i - 1]; at != turns[i];) {
      const Cell next = search::moved(
          at, {std::clamp(turns[i].x - at.x, -1, 1), std::clamp(turns[i].y - at.y, -1, 1)});
      cost += search::move_cost(view, octile, at, next);
      at = next;
    }
  }
  return cost;
}

/// Each link may misjudge the cost of passing its blocks, and only a long path averages that out.
/// The more of its cost is detours, or lies at high contrast, the longer it must be. On random
/// maps, errors of 10% were found at up to half of this length. `exact_steps` and `exact_cost` are
/// those of any further part of the path that was not estimated.
bool is_long_enough(const GridView& view, const search::Octile& octile,
                    std::span<const Step> block_path, int exact_steps = 0, double exact_cost = 0) {
  constexpr double steps_on_open_ground = 32;
  constexpr double steps_if_all_uncertain = 400;
  double uncertain = 0;
  for (std::size_t i = 1; i < block_path.size(); ++i) {
    const Step& from = block_path[i - 1];
    const Step& to = block_path[i];
    const double cost = to.cost - from.cost;
    const double direct = octile.distance(from.cell, to.cell) *
                          (double{view.cost(from.cell)} + view.cost(to.cell)) / 2;
    uncertain += from.high_contrast || to.high_contrast ? cost : std::max(cost - direct, 0.0);
  }
  const double share =
      uncertain > 0 ? uncertain / (block_path.back().cost - block_path.front().cost + exact_cost)
                    : 0;
  return static_cast<double>(block_path.size()) + exact_steps >=
         std::lerp(steps_on_open_ground, steps_if_all_uncertain, share);
}

/// Returns a box around every path between two cells that is at most `length` long.
Box reach_of(const Frame& frame, Cell start, Cell goal, double length) {
  const auto spare = [&](int from, int to, int size) {
    return static_cast<int>(std::clamp<double>((length - std::abs(to - from)) / 2, 0, size));
  };
  const int x = spare(start.x, goal.x, frame.width);
  const int y = spare(start.y, goal.y, frame.height);
  return frame.clip({std::min(start.x, goal.x) - x, std::min(start.y, goal.y) - y,
                     std::max(start.x, goal.x) + x + 1, std::max(start.y, goal.y) + y + 1});
}

}  // namespace

bool is_near_optimal(const Grid& grid, CoarseLevel& coarse, std::span<const Cell> turns,
                     std::span<const Step> block_path) {
  const GridView view = grid.view();
  const GridState state = grid.state();
  const search::Octile octile(view.frame);
  const double cost = cost_along(view, state, octile, turns);
  const double bound = state.min_cost * octile.distance(turns.front(), turns.back());
  if (cost <= allowed_over_bound * bound) return true;

  // The coarse search runs between two cells near the ends. The ends may be that much closer.
  const auto offset = [&](Cell end, const Step& step) {
    return view.cost(end) * octile.distance(end, step.cell);
  };
  const double estimate = block_path.back().cost - block_path.front().cost -
                          offset(turns.front(), block_path.front()) -
                          offset(turns.back(), block_path.back());
  if (cost <= allowed_over_estimate * estimate && is_long_enough(view, octile, block_path))
    return true;
  return !state.uniform() && cost <= allowed_over_smooth_estimate(block_path.size()) * estimate &&
         coarse.is_smooth_in(reach_of(view.frame, turns.front(), turns.back(),
                                      cost / allowed_over_bound / state.min_cost));
}

bool is_near_optimal(const Grid& grid, double cost, const Crossing& crossing) {
  return cost <= allowed_over_estimate * crossing.cost &&
         is_long_enough(grid.view(), search::Octile(grid.frame()), crossing.block_path,
                        crossing.blocks_in_windows,
                        crossing.cost - crossing.block_path.back().cost);
}

double path_cost(const Grid& grid, std::span<const Cell> turns) {
  return cost_along(grid.view(), grid.state(), search::Octile(grid.frame()), turns);
}

}  // namespace vernier::cfa_star
