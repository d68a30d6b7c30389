#include "planners/cfa_star/block_components.hpp"

#include <algorithm>

#include "lib/search/moves.hpp"

namespace vernier::cfa_star {
namespace {

/// A more expensive cell counts as this much, so that no sum of costs overflows.
constexpr float greatest_cost = 1e20F;

bool is_constant(const GridView& view, Box box) {
  const float first = view.cost({box.x0, box.y0});
  for (int y = box.y0; y < box.y1; ++y) {
    const float* row = view.costs + view.frame.index({0, y});
    for (int x = box.x0; x < box.x1; ++x) {
      if (row[x] != first) return false;
    }
  }
  return true;
}

}  // namespace

void BlockComponents::label(const GridView& view, const search::Octile& octile, Box box,
                            bool ignore_cost) {
  box_ = box;
  representatives_.clear();
  if (is_constant(view, box)) {
    uniform_cost_ = view.cost(central_cell());
    if (is_uniform()) representatives_.push_back(central_cell());
    return;
  }
  uniform_cost_ = blocked;
  read_cells(view, octile, ignore_cost);
  if (candidates_.empty()) return;
  // Most blocks have one component, and need no sorting.
  constexpr auto rank = &search::Keyed<Cell>::key;
  const auto is_labelled = [&](const auto& candidate) {
    return labels_[index(candidate.item)].component != no_component;
  };
  label_component(std::ranges::min_element(candidates_, {}, rank)->item, octile);
  std::erase_if(candidates_, is_labelled);
  std::ranges::sort(candidates_, {}, rank);
  for (const auto& candidate : candidates_) {
    if (!is_labelled(candidate)) label_component(candidate.item, octile);
  }
}

// Coarse links are measured between one cell of each component. Prefer a central, cheap cell, since
// its offset and cost bias every link.
void BlockComponents::read_cells(const GridView& view, const search::Octile& octile,
                                 bool ignore_cost) {
  const std::size_t count = index({box_.x1, box_.y1}) + 1;
  costs_.assign(count, blocked);
  labels_.assign(count, Label{});

  candidates_.clear();
  const double per_span = 1 / octile.distance({box_.x0, box_.y0}, {box_.x1, box_.y1});
  const Cell middle = central_cell();
  for (int y = box_.y0; y < box_.y1; ++y) {
    for (int x = box_.x0; x < box_.x1; ++x) {
      const float cost = view.costs[view.frame.index({x, y})];
      if (cost == blocked) continue;
      costs_[index({x, y})] = std::min(cost, greatest_cost);
      const double offset = octile.distance({x, y}, middle) * per_span;
      candidates_.push_back({(ignore_cost ? 1 : cost) * (1 + 2 * offset), {x, y}});
    }
  }
}

// Runs Bellman-Ford in waves from the representative. Within a block it seldom visits a cell twice,
// so it is faster than Dijkstra's algorithm.
void BlockComponents::label_component(Cell representative, const search::Octile& octile) {
  const auto component = static_cast<std::uint32_t>(representatives_.size());
  representatives_.push_back(representative);
  const std::ptrdiff_t row = stride();
  const auto half_length = [&](Cell move) {
    return static_cast<float>((move.y == 0   ? octile.across
                               : move.x == 0 ? octile.down
                                             : octile.diagonal) /
                              2);
  };
  labels_[index(representative)].cost = 0;
  for (wave_ = {index(representative)}; !wave_.empty(); wave_.swap(next_wave_)) {
    next_wave_.clear();
    for (const std::size_t here : wave_) {
      const float* costs = &costs_[here];
      Label* labels = &labels_[here];
      labels->component = component;
      const float so_far = labels->cost;
#pragma GCC unroll 8
      for (const Cell move : search::moves) {
        const std::ptrdiff_t step = move.y * row + move.x;
        const float cost = so_far + half_length(move) * (costs[0] + costs[step]);
        Label& known = labels[step];
        if (cost >= known.cost || costs[move.x] == blocked || costs[move.y * row] == blocked)
          continue;
        // A cell is in a wave from when its cost falls until it is labelled again.
        if (known.cost == blocked || known.component != no_component)
          next_wave_.push_back(here + step);
        known = {no_component, cost};
      }
    }
  }
}

}  // namespace vernier::cfa_star
