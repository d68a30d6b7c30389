#include "grid_world/cells.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "cells/polygon_cells.hpp"

namespace vernier::host {

std::vector<Box> cells_within(const Frame& frame, Point corner, Point opposite) {
  const auto [left, right] = std::minmax(corner.x, opposite.x);
  const auto [bottom, top] = std::minmax(corner.y, opposite.y);
  const auto first_centre = [](double at, int size) {
    return static_cast<int>(std::clamp<double>(std::ceil(at - 0.5 - grid_tolerance), 0, size));
  };
  const auto past_centre = [](double at, int size) {
    return static_cast<int>(std::clamp<double>(std::floor(at + 0.5 + grid_tolerance), 0, size));
  };
  std::vector<Box> boxes;
  if (frame.yaw == 0) {
    const GridPoint low = frame.to_grid({left, bottom});
    const GridPoint high = frame.to_grid({right, top});
    boxes.push_back({first_centre(low.x, frame.width), first_centre(low.y, frame.height),
                     past_centre(high.x, frame.width), past_centre(high.y, frame.height)});
  }
  for (int y = 0; y < frame.height && frame.yaw != 0; ++y) {
    const Point start = frame.to_world(GridPoint{0, y + 0.5});
    double low = 0;
    double high = frame.width;
    const auto keep_between = [&](double at, double per_cell, double least, double most) {
      const double slack = grid_tolerance * frame.step_x;
      const double one = (least - slack - at) / per_cell;
      const double other = (most + slack - at) / per_cell;
      low = std::max(low, std::min(one, other));
      high = std::min(high, std::max(one, other));
    };
    keep_between(start.x, std::cos(frame.yaw) * frame.step_x, left, right);
    keep_between(start.y, std::sin(frame.yaw) * frame.step_x, bottom, top);
    boxes.push_back({first_centre(low, frame.width), y, past_centre(high, frame.width), y + 1});
  }
  std::erase_if(boxes, is_empty);
  return boxes;
}

std::vector<Box> cells_within(const Frame& frame, const std::vector<Point>& polygon) {
  Ring ring;
  for (const Point& corner : polygon) ring.push_back(frame.to_grid(corner));
  std::vector<Box> boxes;
  for_centres_inside(frame, {ring}, [&](Box run) { boxes.push_back(run); });
  return boxes;
}

std::vector<Box> differing_cells(const GridView& grid, std::span<const float> costs,
                                 bool one_cost_each) {
  std::vector<Box> boxes;
  // For each first column, the latest box that begins there. A run of cells below it may extend it.
  std::map<int, std::size_t> latest;
  for (int y = 0; y < grid.frame.height; ++y) {
    const float* const old_row = grid.costs + grid.frame.index({0, y});
    const float* const row = &costs[grid.frame.index({0, y})];
    for (int x = 0; x < grid.frame.width; ++x) {
      if (row[x] == old_row[x]) continue;
      int end = x + 1;
      while (end < grid.frame.width && row[end] != old_row[end] &&
             (!one_cost_each || row[end] == row[x]))
        ++end;
      const auto above = latest.find(x);
      Box* const box = above == latest.end() ? nullptr : &boxes[above->second];
      if (box != nullptr && box->x1 == end && box->y1 == y &&
          (!one_cost_each || row[x - grid.frame.width] == row[x])) {
        ++box->y1;
      } else {
        latest[x] = boxes.size();
        boxes.push_back({x, y, end, y + 1});
      }
      x = end - 1;
    }
  }
  return boxes;
}

}  // namespace vernier::host
