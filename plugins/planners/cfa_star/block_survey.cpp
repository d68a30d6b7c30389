#include "planners/cfa_star/block_survey.hpp"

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

void BlockSurvey::take(const GridView& view, const search::Octile& octile, Box box,
                       bool central_hubs) {
  box_ = box;
  hubs_.clear();
  if (is_constant(view, box)) {
    plain_cost_ = view.cost(middle());
    if (is_plain()) hubs_.push_back(middle());
    return;
  }
  plain_cost_ = blocked;
  places_.assign(index({box.x0, box.y1}), Place{});
  rank_cells(view, octile, central_hubs);
  for (const auto& candidate : candidates_) {
    if (places_[index(candidate.item)].piece == no_piece) spread_from(candidate.item, view, octile);
  }
}

// A hub off the middle bends the coarse path, and a dear one charges every path that passes by.
void BlockSurvey::rank_cells(const GridView& view, const search::Octile& octile,
                             bool central_hubs) {
  const double span = octile.distance({box_.x0, box_.y0}, {box_.x1, box_.y1});
  candidates_.clear();
  for (int y = box_.y0; y < box_.y1; ++y) {
    for (int x = box_.x0; x < box_.x1; ++x) {
      if (!view.is_free({x, y})) continue;
      const double off_middle = octile.distance({x, y}, middle()) / span;
      const float cost = central_hubs ? 1 : view.cost({x, y});
      candidates_.push_back({cost * (1 + 2 * off_middle), {x, y}});
    }
  }
  std::sort(candidates_.begin(), candidates_.end(),
            [](const auto& a, const auto& b) { return a.key < b.key; });
}

void BlockSurvey::spread_from(Cell hub, const GridView& view, const search::Octile& octile) {
  const auto piece = static_cast<std::uint32_t>(hubs_.size());
  hubs_.push_back(hub);
  places_[index(hub)] = {piece, 0};
  open_.push({0, hub});
  while (!open_.empty()) {
    const auto [so_far, cell] = open_.pop();
    if (so_far > places_[index(cell)].cost) continue;
    unsigned onward =
        search::legal_moves(search::free_neighbours(view, cell) & moves_within(box_, cell));
    for (; onward != 0; onward &= onward - 1) {
      const Cell next = search::moved(cell, search::moves[std::countr_zero(onward)]);
      const auto cost = static_cast<float>(so_far + search::move_cost(view, octile, cell, next));
      Place& place = places_[index(next)];
      if (place.piece == piece && place.cost <= cost) continue;
      place = {piece, cost};
      open_.push({cost, next});
    }
  }
}

}  // namespace vernier::cfa_star
