#include "checkers/grid/clearance_map.hpp"

#include "lib/geometry/merge_boxes.hpp"
#include "lib/inflation/inflation.hpp"

namespace vernier::grid_checker {

ClearanceMap::ClearanceMap(std::shared_ptr<const Grid> map,
                           std::shared_ptr<const BlockCauses> causes, double range)
    : map_(std::move(map)),
      causes_(std::move(causes)),
      frame_(map_->frame()),
      // Two squares of this fit in 15 bits.
      range_(static_cast<int>(std::min(range + 1, 120.0))),
      revision_(map_->state().revision),
      squares_(frame_.cell_count()) {
  // Strips bound the working memory.
  const int rows = std::max(256, 8 * range_);
  for (int y = 0; y < frame_.height; y += rows)
    measure(frame_.clip({0, y, frame_.width, y + rows}));
}

Box ClearanceMap::around(Box box) const {
  const int reach = range_ + 1;
  return frame_.clip({box.x0 - reach, box.y0 - reach, box.x1 + reach, box.y1 + reach});
}

void ClearanceMap::follow_map() {
  std::vector<Box> affected;
  map_->catch_up(revision_, [&](Box changed) {
    if (!is_empty(changed)) affected.push_back(around(changed));
  });
  geometry::merge_boxes(affected, {range_, range_});
  for (const Box box : affected) measure(box);
}

/// For each cell, how many lie between it and the nearest solid one of its row, or `solid`. Beyond
/// the window counts as solid, which is out of range unless that is the edge of the map.
std::vector<std::int16_t> ClearanceMap::row_gaps(Box window) const {
  const auto width = static_cast<std::size_t>(window.x1 - window.x0);
  std::vector<float> costs(inflation::cells_in(window));
  std::vector<BlockCause> causes(costs.size());
  map_->read(window, costs.data());
  if (causes_) causes_->read_causes(window, causes.data());
  std::vector<std::int16_t> gaps(costs.size());
  for (std::size_t row = 0; row < gaps.size(); row += width) {
    int gap = solid;
    for (std::size_t i = row; i < row + width; ++i) {
      const bool is_solid = costs[i] == blocked && causes[i] != BlockCause::inflation;
      gap = is_solid ? solid : std::min(gap + 1, range_);
      gaps[i] = static_cast<std::int16_t>(gap);
    }
    gap = solid;
    for (std::size_t i = row + width; i-- > row;) {
      gap = std::min<int>(gap + 1, gaps[i]);
      gaps[i] = static_cast<std::int16_t>(gap);
    }
  }
  return gaps;
}

void ClearanceMap::measure(Box box) {
  const Box window = around(box);
  const std::vector<std::int16_t> gaps = row_gaps(window);
  const int width = box.x1 - box.x0;
  const auto gaps_in = [&](int y) {
    return &gaps[static_cast<std::size_t>(y - window.y0) * (window.x1 - window.x0) +
                 (box.x0 - window.x0)];
  };
  for (int y = box.y0; y < box.y1; ++y) {
    std::int16_t* const squares = &squares_[frame_.index({box.x0, y})];
    const int to_edge = std::min({y, frame_.height - 1 - y, range_});
    std::fill_n(squares, width, static_cast<std::int16_t>(to_edge * to_edge));
    for (int other = std::max(window.y0, y - range_); other < std::min(window.y1, y + range_ + 1);
         ++other) {
      const int rows = std::max(std::abs(other - y) - 1, 0);
      const std::int16_t* const across = gaps_in(other);
      for (int x = 0; x < width; ++x) {
        const std::int16_t columns = std::max<std::int16_t>(across[x], 0);
        squares[x] =
            std::min(squares[x], static_cast<std::int16_t>(columns * columns + rows * rows));
      }
    }
    const std::int16_t* const own = gaps_in(y);
    for (int x = 0; x < width; ++x) squares[x] = own[x] == solid ? solid : squares[x];
  }
}

}  // namespace vernier::grid_checker
