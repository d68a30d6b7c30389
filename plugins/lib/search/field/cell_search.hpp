// A* over the centres of cells, for when Field D*'s own route may be the more expensive one.
#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vernier/context.hpp>
#include <vernier/segment.hpp>

#include "lib/search/cell_moves.hpp"
#include "lib/search/field/patch.hpp"
#include "lib/search/queues.hpp"
#include "lib/search/records.hpp"

namespace vernier::field {

/// `Cells` is as for segment_cost. The map may be too large to hold whole, so memory is taken only
/// for the tiles of cells that the search reaches.
template <class Cells>
class CellSearch {
 public:
  /// No cell costs less than `min_cost`.
  CellSearch(const Cells& cells, double min_cost)
      : cells_(cells), octile_(cells.frame), min_cost_(min_cost) {}

  /// Returns the cheapest 8-connected route between two free points, if it costs less than `limit`.
  std::optional<Route> cheaper_route(GridPoint start, GridPoint goal, double limit,
                                     Context context) {
    const auto first = free_cell_at(cells_, start);
    const auto last = free_cell_at(cells_, goal);
    const double unit = std::min(cells_.frame.cell_width(), cells_.frame.cell_height());
    // From the goal, so that each cell's parent is the next one on the route.
    if (!first || !last || !reach(*last, *first, limit / unit, context)) return std::nullopt;

    Route route{{start}};
    const auto extend = [&](GridPoint to) {
      const Waypoint from = route.back();
      if (to != from.at) route.push_back({to, from.spent + segment_cost(cells_, from.at, to).cost});
    };
    for (Cell cell = *first; cell != *last;) {
      extend(centre(cell));
      const Cell step = search::moves[records_.parent(record_of(cell))];
      cell = {cell.x - step.x, cell.y - step.y};
    }
    extend(centre(*last));
    extend(goal);
    return route;
  }

 private:
  static constexpr int tile_side = 16;
  static constexpr std::size_t tile_area = std::size_t{tile_side} * tile_side;

  bool reach(Cell from, Cell to, double limit, Context context) {
    search::Heap<Cell> open;
    records_.begin(0);
    records_.improve(record_of(from), 0, 0);
    open.push({0, from});
    for (std::size_t steps = 1; !open.empty(); ++steps) {
      if (steps % 1024 == 0) context.throw_if_stopped();
      const Cell cell = open.pop().item;
      const std::size_t here = record_of(cell);
      if (!records_.close(here)) continue;
      if (cell == to) return true;

      search::for_each_move(cells_, octile_, cell, [&](unsigned move, Cell next, double step) {
        const double cost = records_.cost(here) + step;
        const double key = cost + min_cost_ * octile_.distance(next, to);
        if (key < limit && records_.improve(record_of(next), cost, move)) open.push({key, next});
      });
    }
    return false;
  }

  std::size_t record_of(Cell cell) {
    const std::uint64_t tile = static_cast<std::uint64_t>(cell.y / tile_side) << 32U |
                               static_cast<std::uint64_t>(cell.x / tile_side);
    const auto [entry, added] = first_records_.try_emplace(tile, first_records_.size() * tile_area);
    if (added) records_.make_room(entry->second + tile_area);
    return entry->second +
           static_cast<std::size_t>(cell.y % tile_side * tile_side + cell.x % tile_side);
  }

  const Cells& cells_;
  search::Octile octile_;
  double min_cost_;
  /// A record's parent is the move that led to the cell.
  search::Records records_;
  std::unordered_map<std::uint64_t, std::size_t> first_records_;
};

}  // namespace vernier::field
