#include "checkers/grid/blockage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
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

std::string spell_cause(const Inflation& inflation, BlockCause cause) {
  constexpr std::array nouns{"an obstacle",         "an unknown cell",
                             "a keep-out zone",     "a cell that is too steep",
                             "a cell with no data", "the costmap's inflation"};
  const auto index = static_cast<std::size_t>(cause);
  const std::string key = inflation.key_of(cause);
  return nouns[index < nouns.size() ? index : 0] + (key.empty() ? "" : " (see " + key + ")");
}

/// Of the nearest cell that is inflated. An unknown one counts only if no other is near enough.
BlockCause nearest_cause(const InflatedGrid& grid, Cell at, Context context) {
  const Inflation& inflation = grid.inflation();
  const InflationRule& rule = inflation.rule();
  const GridWindow map(grid.map());
  const Box box = inflation.around({at.x, at.y, at.x + 1, at.y + 1});
  const auto steps = [&](int offset) {
    return std::max(std::abs(offset) - (rule.by_edges ? 1.0 : 0.0), 0.0);
  };
  std::tuple<bool, double, BlockCause> nearest{true, blocked, BlockCause::obstacle};
  for (int y = box.y0; y < box.y1 && !context.stopped(); ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      const double distance = grid.frame().length({}, {steps(x - at.x), steps(y - at.y)});
      if (distance > rule.radius * (1 + 1e-9) || map.is_free({x, y})) continue;
      const BlockCause cause = inflation.cause_at({x, y});
      if (rule.is_inflated(cause))
        nearest = std::min(nearest, {cause == BlockCause::unknown, distance, cause});
    }
  }
  return std::get<BlockCause>(nearest);
}

std::string cause_of(const InflatedGrid& grid, GridPoint point, Context context) {
  const Frame& frame = grid.frame();
  if (!frame.contains(point)) {
    const GridPoint far_corner{frame.width + 0.0, frame.height + 0.0};
    return fmt::format("is outside the map, which runs from {} to {}",
                       spell_point(frame.to_world(GridPoint{}), frame),
                       spell_point(frame.to_world(far_corner), frame));
  }
  const Inflation& inflation = grid.inflation();
  const Cell cell{std::min(static_cast<int>(point.x), frame.width - 1),
                  std::min(static_cast<int>(point.y), frame.height - 1)};
  if (const GridWindow map(grid.map()); !free_cell_at(map, point)) {
    // At a pinch, the cell that holds the point may be a free one.
    return "is inside " + spell_cause(inflation, map.is_free(cell) ? BlockCause::obstacle
                                                                   : inflation.cause_at(cell));
  }
  const BlockCause cause = nearest_cause(grid, cell, context);
  return fmt::format(
      "is in the inflation: free on the map, but within the robot's radius ({}) of {}{}",
      inflation.rule().radius, spell_cause(inflation, cause),
      cause == BlockCause::unknown ? ", which checker.inflate_unknown = false would allow" : "");
}

}  // namespace

std::string describe_blockage(const InflatedGrid& grid, Point point, Context context) {
  const Frame& frame = grid.frame();
  const GridPoint at = frame.to_grid(point);
  std::string cause = cause_of(grid, at, context);
  if (std::isnan(at.x) || std::isnan(at.y)) return cause;
  if (const auto cell = nearest_free_cell(grid, at, context)) {
    return cause + "; the nearest free point is " + spell_point(frame.to_world(*cell), frame);
  }
  return context.stopped() ? cause : cause + "; no cell of the map is free for this robot";
}

std::string describe_blockage(const InflatedGrid& grid, const Footprint& footprint, StateView state,
                              Context context) {
  const Frame& frame = grid.frame();
  const GridPoint at = frame.to_grid(to_point(state));
  if (!(std::abs(state[2]) < Footprint::largest_yaw)) return "has a yaw that is absurdly large";
  const bool is_on_floor = frame.contains(at) && free_cell_at(GridWindow(grid.map()), at);
  const std::optional<Cell> cell = is_on_floor ? footprint.touched_cell(state) : std::nullopt;
  if (!cell) return cause_of(grid, at, context);
  if (!frame.contains(*cell)) return "puts the footprint over the edge of the map";
  return fmt::format("puts the footprint on {} at {}",
                     spell_cause(grid.inflation(), grid.inflation().cause_at(*cell)),
                     spell_point(frame.to_world(*cell), frame));
}

}  // namespace vernier::grid_checker
