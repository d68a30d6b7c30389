// The connected pieces of one block.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>
#include <vernier/grid.hpp>

#include "common/search/octile.hpp"
#include "common/search/queues.hpp"

namespace vernier::cfa_star {

/// Each piece has a hub, a cheap cell near the block's middle, from which its costs are measured.
/// The same cells always give the same pieces in the same order.
class BlockSurvey {
 public:
  static constexpr std::uint32_t no_piece = std::numeric_limits<std::uint32_t>::max();

  struct Place {
    /// An index into `hubs`, or `no_piece` for a blocked cell.
    std::uint32_t piece = no_piece;
    /// The least cost from the hub, without leaving the block.
    float cost = 0;
  };

  /// With `central_hubs`, cost plays no part in the choice of a hub.
  void take(const GridView& view, const search::Octile& octile, Box box, bool central_hubs);

  Box box() const { return box_; }
  const std::vector<Cell>& hubs() const { return hubs_; }
  /// Whether every cell is free and costs the same.
  bool is_plain() const { return plain_cost_ < blocked; }
  float plain_cost() const { return plain_cost_; }
  Place at(Cell cell, const search::Octile& octile) const {
    if (!is_plain()) return places_[index(cell)];
    return {0, static_cast<float>(plain_cost_ * octile.distance(hubs_.front(), cell))};
  }

 private:
  std::size_t index(Cell cell) const {
    return static_cast<std::size_t>(cell.y - box_.y0) * (box_.x1 - box_.x0) + (cell.x - box_.x0);
  }
  Cell middle() const {
    return {box_.x0 + (box_.x1 - box_.x0) / 2, box_.y0 + (box_.y1 - box_.y0) / 2};
  }
  void rank_cells(const GridView& view, const search::Octile& octile, bool central_hubs);
  void spread_from(Cell hub, const GridView& view, const search::Octile& octile);

  Box box_{};
  float plain_cost_ = blocked;
  std::vector<Cell> hubs_;
  std::vector<Place> places_;
  std::vector<search::Keyed<Cell>> candidates_;
  search::Heap<Cell> open_;
};

}  // namespace vernier::cfa_star
