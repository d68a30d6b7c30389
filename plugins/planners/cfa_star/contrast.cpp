#include "planners/cfa_star/contrast.hpp"

#include <algorithm>

#include "lib/search/moves.hpp"

namespace vernier::cfa_star {
namespace {

// Slope costs from real elevations seldom pass either ratio, so they keep their measured links.
constexpr float greatest_neighbour_ratio = 4;
constexpr float greatest_box_ratio = 12;

bool differ_sharply(float one, float other) {
  const float most = std::max(one, other);
  return most < blocked && most > greatest_neighbour_ratio * std::min(one, other);
}

bool is_in_narrow_pass(const GridView& view, Cell cell) {
  const auto meets_obstacle = [&](unsigned move) {
    Cell at = cell;
    for (int i = 0; i < smoothness_reach; ++i) {
      at = search::moved(at, search::moves[move]);
      if (!view.is_free(at)) return view.frame.contains(at);
    }
    return false;
  };
  // A diagonal across a room's corner meets two walls too, but a pass is open at both ends.
  for (unsigned move = 0; move < 4; ++move) {
    if (meets_obstacle(move) && meets_obstacle(move + 4) && !meets_obstacle(move + 2) &&
        !meets_obstacle((move + 6) % 8)) {
      return true;
    }
  }
  return false;
}

bool is_smooth_at(const GridView& view, Cell cell) {
  constexpr float greatest_gentle_step = 1.25;
  constexpr float greatest_step = 3;
  const float own = view.cost(cell);
  if (own == blocked) return true;
  float least = own;
  float least_beside = own;
  float most = own;
  bool touches_obstacle = false;
  for (unsigned move = 0; move < 8; ++move) {
    const Cell next = search::moved(cell, search::moves[move]);
    if (!view.frame.contains(next)) continue;
    const float cost = view.cost(next);
    least = std::min(least, cost);
    if (move % 2 == 0) least_beside = std::min(least_beside, cost);
    if (cost < blocked) most = std::max(most, cost);
    touches_obstacle = touches_obstacle || cost == blocked;
  }
  if (touches_obstacle && least == own) return false;
  if (is_in_narrow_pass(view, cell)) return false;
  return own <= (most > own ? greatest_step : greatest_gentle_step) * least_beside;
}

}  // namespace

bool is_smooth(const GridView& view, Box box) {
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (!is_smooth_at(view, {x, y})) return false;
    }
  }
  return true;
}

std::optional<float> least_cost_if_high_contrast(const GridView& view, Box box) {
  float least = blocked;
  float most = 0;
  for (int y = box.y0; y < box.y1; ++y) {
    const float* row = view.costs + view.frame.index({0, y});
    for (int x = box.x0; x < box.x1; ++x) {
      least = std::min(least, row[x]);
      most = std::max(most, row[x] < blocked ? row[x] : 0);
    }
  }
  if (most <= greatest_neighbour_ratio * least) return std::nullopt;
  if (most > greatest_box_ratio * least) return least;
  for (int y = box.y0; y < box.y1; ++y) {
    const float* row = view.costs + view.frame.index({0, y});
    for (int x = box.x0; x < box.x1; ++x) {
      if (x > box.x0 && differ_sharply(row[x], row[x - 1])) return least;
      if (y > box.y0 && differ_sharply(row[x], row[x - view.frame.width])) return least;
    }
  }
  return std::nullopt;
}

}  // namespace vernier::cfa_star
