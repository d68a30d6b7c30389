#include "planners/cfa_star/block_components.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "common/search/moves.hpp"

namespace vernier::cfa_star {
namespace {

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
  is_waiting_.assign(count, 0);
  wave_.resize(count);
  next_wave_.resize(count);
  candidates_.clear();
  const double per_span = 1 / octile.distance({box_.x0, box_.y0}, {box_.x1, box_.y1});
  const Cell middle = central_cell();
  for (int y = box_.y0; y < box_.y1; ++y) {
    for (int x = box_.x0; x < box_.x1; ++x) {
      const float cost = view.costs[view.frame.index({x, y})];
      if (cost == blocked) continue;
      costs_[index({x, y})] = cost;
      const double offset = octile.distance({x, y}, middle) * per_span;
      candidates_.push_back({(ignore_cost ? 1 : cost) * (1 + 2 * offset), {x, y}});
    }
  }
}

// Bellman and Ford's method, in waves from the representative. Within a block it seldom visits a
// cell twice, and its inner loop needs no branch, which makes it faster than Dijkstra's.
void BlockComponents::label_component(Cell representative, const search::Octile& octile) {
  const auto component = static_cast<std::uint32_t>(representatives_.size());
  representatives_.push_back(representative);
  const std::ptrdiff_t row = stride();
  labels_[index(representative)].cost = 0;
  wave_[0] = index(representative);
  for (std::size_t count = 1; count > 0; wave_.swap(next_wave_)) {
    const std::span wave(wave_.data(), std::exchange(count, 0));
    for (const std::size_t here : wave) {
      is_waiting_[here] = 0;
      labels_[here].component = component;
      const double so_far = labels_[here].cost;
#pragma GCC unroll 8
      for (const Cell move : search::moves) {
        const std::size_t there = here + move.y * row + move.x;
        const double length = move.y == 0   ? octile.across
                              : move.x == 0 ? octile.down
                                            : octile.diagonal;
        const double through = so_far + length * (double{costs_[here]} + costs_[there]) / 2;
        const auto cost =
            static_cast<float>(std::min<double>(through, std::numeric_limits<float>::max()));
        // A straight move passes the cells at its two ends, and a diagonal one the two beside it
        // too.
        const float dearest =
            std::max({costs_[there], costs_[here + move.x], costs_[here + move.y * row]});
        const float offer = dearest < blocked ? cost : blocked;
        const std::uint8_t joins =
            static_cast<std::uint8_t>(offer < labels_[there].cost) & ~is_waiting_[there];
        labels_[there].cost = std::min(labels_[there].cost, offer);
        is_waiting_[there] |= joins;
        next_wave_[count] = there;
        count += joins;
      }
    }
  }
}

}  // namespace vernier::cfa_star
