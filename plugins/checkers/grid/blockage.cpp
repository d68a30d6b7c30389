#include "checkers/grid/blockage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vernier/grid_window.hpp>
#include <vernier/segment.hpp>

namespace vernier::grid_checker {
namespace {

struct Nearest {
  std::optional<Cell> cell;
  double distance = blocked;
};

Nearest nearest_free_in(const Grid& grid, Box box, GridPoint point, Context context) {
  constexpr int rows = 64;
  Nearest nearest;
  std::vector<float> costs;
  for (Box strip = box; strip.y0 < box.y1 && !context.stopped(); strip.y0 = strip.y1) {
    strip.y1 = strip.y0 + std::min(rows, box.y1 - strip.y0);
    costs.resize(cells_in(strip));
    grid.read(strip, costs.data());
    const float* cost = costs.data();
    for (int y = strip.y0; y < strip.y1; ++y) {
      for (int x = strip.x0; x < strip.x1; ++x) {
        if (*cost++ == blocked) continue;
        const double distance = grid.frame().length(point, centre({x, y}));
        if (distance < nearest.distance) nearest = {Cell{x, y}, distance};
      }
    }
  }
  return nearest;
}

/// Looks through ever larger squares around the place on the map that is closest to the point.
std::optional<Cell> nearest_free_cell(const Grid& grid, GridPoint point, Context context) {
  const Frame& frame = grid.frame();
  const auto within = [](double at, int size) { return std::clamp<double>(at, 0, size); };
  const GridPoint middle{within(point.x, frame.width), within(point.y, frame.height)};
  // From much farther off, all cells would seem equally near.
  constexpr double far = 1e6;
  point = {std::clamp(point.x, middle.x - far, middle.x + far),
           std::clamp(point.y, middle.y - far, middle.y + far)};
  for (double reach = 8 * std::max(frame.cell_width(), frame.cell_height());; reach *= 2) {
    const double dx = reach / frame.cell_width();
    const double dy = reach / frame.cell_height();
    const Box box{static_cast<int>(within(middle.x - dx, frame.width)),
                  static_cast<int>(within(middle.y - dy, frame.height)),
                  static_cast<int>(within(middle.x + dx + 1, frame.width)),
                  static_cast<int>(within(middle.y + dy + 1, frame.height))};
    const Nearest nearest = nearest_free_in(grid, box, point, context);
    if (context.stopped()) return std::nullopt;
    if (nearest.distance <= std::hypot(reach, frame.length(point, middle)) ||
        cells_in(box) == frame.cell_count()) {
      return nearest.cell;
    }
  }
}

/// Rounded to a hundredth of a cell or finer, so that it can be typed back in.
std::string spell_point(Point point, const Frame& frame) {
  const double scale =
      std::pow(10, std::ceil(2 - std::log10(std::min(frame.step_x, frame.step_y))));
  const auto rounded = [&](double value) { return std::round(value * scale) / scale + 0.0; };
  return fmt::format("[{}, {}]", rounded(point.x), rounded(point.y));
}

std::string cause_of(const InflatedGrid& grid, GridPoint point, double radius) {
  const Frame& frame = grid.frame();
  if (!frame.contains(point)) {
    const GridPoint far_corner{frame.width + 0.0, frame.height + 0.0};
    return fmt::format("is outside the map, which runs from {} to {}",
                       spell_point(frame.to_world(GridPoint{}), frame),
                       spell_point(frame.to_world(far_corner), frame));
  }
  if (!free_cell_at(GridWindow(grid.map()), point)) return "is inside an obstacle or unknown cell";
  return fmt::format(
      "is in the inflation: free on the map, but within the robot's radius ({}) of "
      "a blocked cell",
      radius);
}

}  // namespace

std::string describe_blockage(const InflatedGrid& grid, Point point, double radius,
                              Context context) {
  const Frame& frame = grid.frame();
  const GridPoint at = frame.to_grid(point);
  std::string cause = cause_of(grid, at, radius);
  if (std::isnan(at.x) || std::isnan(at.y)) return cause;
  if (const auto cell = nearest_free_cell(grid, at, context)) {
    return cause + "; the nearest free point is " + spell_point(frame.to_world(*cell), frame);
  }
  return context.stopped() ? cause : cause + "; no cell of the map is free for this robot";
}

}  // namespace vernier::grid_checker
