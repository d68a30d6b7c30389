#include "planners/cfa_star/block_components.hpp"

#include <bit>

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

/// The moves from a cell that stay inside a box.
unsigned moves_within(Box box, Cell cell) {
  const auto facing = [](unsigned move) {
    return search::move_bit(move, -1) | search::move_bit(move) | search::move_bit(move, 1);
  };
  return ~((cell.x == box.x1 - 1 ? facing(0) : 0) | (cell.y == box.y1 - 1 ? facing(2) : 0) |
           (cell.x == box.x0 ? facing(4) : 0) | (cell.y == box.y0 ? facing(6) : 0));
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
  labels_.assign(index({box.x0, box.y1}), Label{});
  rank_cells(view, octile, ignore_cost);
  for (const auto& candidate : candidates_) {
    if (labels_[index(candidate.item)].component == no_component)
      label_component(candidate.item, view, octile);
  }
}

// Coarse links are measured between one cell of each component. Prefer a central, cheap cell, since
// its offset and cost bias every link.
void BlockComponents::rank_cells(const GridView& view, const search::Octile& octile,
                                 bool ignore_cost) {
  const double span = octile.distance({box_.x0, box_.y0}, {box_.x1, box_.y1});
  candidates_.clear();
  for (int y = box_.y0; y < box_.y1; ++y) {
    for (int x = box_.x0; x < box_.x1; ++x) {
      if (!view.is_free({x, y})) continue;
      const double offset = octile.distance({x, y}, central_cell()) / span;
      const float cost = ignore_cost ? 1 : view.cost({x, y});
      candidates_.push_back({cost * (1 + 2 * offset), {x, y}});
    }
  }
  std::sort(candidates_.begin(), candidates_.end(),
            [](const auto& a, const auto& b) { return a.key < b.key; });
}

void BlockComponents::label_component(Cell representative, const GridView& view,
                                      const search::Octile& octile) {
  const auto component = static_cast<std::uint32_t>(representatives_.size());
  representatives_.push_back(representative);
  labels_[index(representative)] = {component, 0};
  open_.push({0, representative});
  while (!open_.empty()) {
    const auto [so_far, cell] = open_.pop();
    if (so_far > labels_[index(cell)].cost) continue;
    unsigned onward =
        search::legal_moves(search::free_neighbours(view, cell) & moves_within(box_, cell));
    for (; onward != 0; onward &= onward - 1) {
      const Cell next = search::moved(cell, search::moves[std::countr_zero(onward)]);
      const auto cost = static_cast<float>(so_far + search::move_cost(view, octile, cell, next));
      Label& known = labels_[index(next)];
      if (known.component == component && known.cost <= cost) continue;
      known = {component, cost};
      open_.push({cost, next});
    }
  }
}

}  // namespace vernier::cfa_star
