#include "drive/prior.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::host {
namespace {

template <class CostOf>
Prior make_prior(const Frame& frame, int block, CostOf cost_of) {
  block = std::min(block, std::max(frame.width, frame.height));
  Prior prior{block, (frame.width - 1) / block + 1, {}};
  const int rows = (frame.height - 1) / block + 1;
  prior.costs.reserve(static_cast<std::size_t>(prior.columns) * static_cast<std::size_t>(rows));
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < prior.columns; ++column) {
      const Cell corner{column * block, row * block};
      prior.costs.push_back(
          cost_of(Box{corner.x, corner.y, corner.x + std::min(block, frame.width - corner.x),
                      corner.y + std::min(block, frame.height - corner.y)}));
    }
  }
  return prior;
}

/// How many true cells make a side of the other map's, when the two grids line up; otherwise 1.
int aligned_block(const Frame& other, const Frame& frame) {
  const double ratio = std::round(other.step_x / frame.step_x);
  if (ratio < 1 || ratio > frame.width || other.yaw != frame.yaw) return 1;
  const GridPoint first = frame.to_grid(other.to_world(GridPoint{0, 0}));
  const GridPoint second = frame.to_grid(other.to_world(GridPoint{1, 1}));
  const bool aligned = std::fmod(first.x, ratio) == 0 && std::fmod(first.y, ratio) == 0 &&
                       second.x - first.x == ratio && second.y - first.y == ratio;
  return aligned ? static_cast<int>(ratio) : 1;
}

}  // namespace

Prior blank_prior(const Frame& frame, float cost) {
  return make_prior(frame, std::max(frame.width, frame.height), [&](Box) { return cost; });
}

Prior coarsened_prior(const GridView& truth, int block) {
  return make_prior(truth.frame, block, [&](Box box) {
    double sum = 0;
    double count = 0;
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        const float cost = truth.costs[truth.frame.index({x, y})];
        sum += cost < blocked ? cost : 0;
        count += cost < blocked ? 1 : 0;
      }
    }
    return count == 0 ? blocked : static_cast<float>(sum / count);
  });
}

bool may_share_coordinates(const Frame& a, const Frame& b) {
  if (a.epsg != 0 && b.epsg != 0 && a.epsg != b.epsg) return false;
  // The circles around the two maps must meet.
  const auto circle = [](const Frame& frame) {
    const Point middle = frame.to_world(GridPoint{frame.width / 2.0, frame.height / 2.0});
    return std::pair{middle, std::hypot(middle.x - frame.origin.x, middle.y - frame.origin.y)};
  };
  const auto [first, first_radius] = circle(a);
  const auto [second, second_radius] = circle(b);
  return std::hypot(first.x - second.x, first.y - second.y) < first_radius + second_radius;
}

Prior resampled_prior(const GridView& other, const Frame& frame, float unknown) {
  return make_prior(frame, aligned_block(other.frame, frame), [&](Box box) {
    const GridPoint point = other.frame.to_grid(frame.to_world(Cell{box.x0, box.y0}));
    if (!other.frame.contains(point)) return unknown;
    const Cell cell{static_cast<int>(point.x), static_cast<int>(point.y)};
    return other.frame.contains(cell) ? other.cost(cell) : unknown;
  });
}

}  // namespace vernier::host
