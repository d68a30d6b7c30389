// BlockComponents finds the connected components of one block.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>
#include <vernier/grid.hpp>

#include "lib/search/octile.hpp"
#include "lib/search/queues.hpp"

namespace vernier::cfa_star {

/// Each component has a representative cell, cheap and near the block's centre, from which its
/// costs are measured. The same cells always give the same components in the same order.
class BlockComponents {
 public:
  static constexpr std::uint32_t no_component = std::numeric_limits<std::uint32_t>::max();

  struct Label {
    /// This is an index into `representatives`, or `no_component` for a blocked cell.
    std::uint32_t component = no_component;
    /// This is the least cost from the representative, without leaving the block.
    float cost = blocked;
  };

  /// Labels the cells of `box`. With `ignore_cost`, a representative is chosen by position alone.
  void label(const GridView& view, const search::Octile& octile, Box box, bool ignore_cost);

  Box box() const { return box_; }
  const std::vector<Cell>& representatives() const { return representatives_; }
  /// A block is uniform if every cell is free and costs the same.
  bool is_uniform() const { return uniform_cost_ < blocked; }
  float uniform_cost() const { return uniform_cost_; }
  Label at(Cell cell, const search::Octile& octile) const {
    if (!is_uniform()) return labels_[index(cell)];
    return {0, static_cast<float>(uniform_cost_ * octile.distance(representatives_.front(), cell))};
  }

 private:
  /// The arrays below have a border of one blocked cell around the block.
  std::ptrdiff_t stride() const { return box_.x1 - box_.x0 + 2; }
  std::size_t index(Cell cell) const {
    return stride() * (cell.y - box_.y0 + 1) + (cell.x - box_.x0 + 1);
  }
  Cell central_cell() const {
    return {box_.x0 + (box_.x1 - box_.x0) / 2, box_.y0 + (box_.y1 - box_.y0) / 2};
  }
  void read_cells(const GridView& view, const search::Octile& octile, bool ignore_cost);
  void label_component(Cell representative, const search::Octile& octile);

  Box box_{};
  float uniform_cost_ = blocked;
  std::vector<Cell> representatives_;
  std::vector<float> costs_;
  std::vector<Label> labels_;
  std::vector<search::Keyed<Cell>> candidates_;
  std::vector<std::size_t> wave_;
  std::vector<std::size_t> next_wave_;
};

}  // namespace vernier::cfa_star
