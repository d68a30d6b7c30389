#include "checkers/grid/inflation.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::grid_checker {
namespace {

/// For each cell, the rows to the nearest blocked cell of its column, or `most` if that is less.
std::vector<int> column_gaps(const std::vector<float>& costs, std::size_t width, int most) {
  std::vector<int> gaps(costs.size());
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const int from_above = i < width ? most : std::min(gaps[i - width] + 1, most);
    gaps[i] = costs[i] == blocked ? 0 : from_above;
  }
  for (std::size_t i = gaps.size() - width; i-- > 0;) {
    gaps[i] = std::min(gaps[i], gaps[i + width] + 1);
  }
  return gaps;
}

}  // namespace

Inflation::Inflation(const Frame& frame, double radius) : bounds_(frame.bounds()) {
  // 0.15 / 0.05 is just under 3 in floating point, and is meant as 3.
  const double reach = radius * (1 + 1e-9);
  for (int dy = 0; dy < frame.height && dy * frame.cell_height() <= reach; ++dy) {
    const double rise = dy * frame.cell_height();
    const double run = std::sqrt((reach - rise) * (reach + rise)) / frame.cell_width();
    half_widths_.push_back(static_cast<int>(std::min<double>(run, frame.width - 1)));
  }
  half_widths_.push_back(-1);
}

Box Inflation::around(Box box) const {
  return {box.x0 - std::min(reach_x(), box.x0), box.y0 - std::min(reach_y(), box.y0),
          box.x1 + std::min(reach_x(), bounds_.x1 - box.x1),
          box.y1 + std::min(reach_y(), bounds_.y1 - box.y1)};
}

void Inflation::read(const Grid& map, Box box, float* out) const {
  if (is_empty(box)) return;
  // Strips bound the working memory. Tall ones keep the rows that are read twice few.
  const std::int64_t rows = std::max<std::int64_t>(64, std::int64_t{8} * reach_y());
  for (Box strip = box; strip.y0 < box.y1; strip.y0 = strip.y1) {
    strip.y1 = static_cast<int>(std::min<std::int64_t>(strip.y0 + rows, box.y1));
    read_strip(map, strip, out);
    out += cells_in(strip);
  }
}

// The nearest obstacle of each column covers a stretch of each row. A sweep each way finds the
// union of those stretches.
void Inflation::read_strip(const Grid& map, Box box, float* out) const {
  const Box window = around(box);
  const std::size_t width = window.x1 - window.x0;
  std::vector<float> costs(cells_in(window));
  map.read(window, costs.data());
  const std::vector<int> gaps = column_gaps(costs, width, reach_y() + 1);

  for (int y = box.y0; y < box.y1; ++y) {
    const std::size_t row = (y - window.y0) * width;
    const auto cover = [&](std::size_t i, int& ahead) {
      ahead = std::max(ahead - 1, half_widths_[gaps[i]]);
      if (ahead >= 0) costs[i] = blocked;
    };
    int rightward = -1;
    int leftward = -1;
    for (std::size_t x = 0; x < width; ++x) {
      cover(row + x, rightward);
      cover(row + width - 1 - x, leftward);
    }
    out = std::copy_n(&costs[row + (box.x0 - window.x0)], box.x1 - box.x0, out);
  }
}

}  // namespace vernier::grid_checker
