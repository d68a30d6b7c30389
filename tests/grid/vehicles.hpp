// Judges a vehicle's path, and shares no code with the plugins: by clipping the footprint to each
// blocked cell at many poses, and by the circle through each motion's two poses.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>
#include <random>

#include "support/support.hpp"

namespace vernier::test {

struct TestVehicle {
  std::string name;
  std::vector<Point> footprint;
  double turning_radius = 0;
  bool reverses = false;
  bool holonomic = false;

  std::string toml() const {
    std::vector<std::string> corners;
    corners.reserve(footprint.size());
    for (const auto [x, y] : footprint) corners.push_back(fmt::format("[{}, {}]", x, y));
    return fmt::format(
        "[robot]\nfootprint = [{}]\nturning_radius = {}\nreverse = {}\nholonomic = {}\n",
        fmt::join(corners, ", "), turning_radius, reverses, holonomic);
  }
};

/// Returns open floor whose corner is at the origin, with blocked boxes of cells.
inline std::shared_ptr<CostGrid> floor_with(int width, int height, double step,
                                            const std::vector<Box>& walls = {}) {
  const Frame frame{width, height, {}, step, step};
  auto grid = std::make_shared<CostGrid>(frame, std::vector<float>(frame.cell_count(), 1));
  for (const Box wall : walls) grid->set(wall, blocked);
  return grid;
}

/// `robot_keys` are further lines of the table [robot], and may go on with other tables.
inline host::Pipeline pipeline_on(const CostGrid& map, const TestVehicle& vehicle,
                                  const std::string& keys = "planner = 'hybrid_astar'",
                                  const std::string& robot_keys = "") {
  return host::Pipeline(
      host::Config::parse(keys + "\n" + vehicle.toml() + robot_keys).with_map(map),
      [](const std::string&) {});
}

inline std::vector<Point> rectangle(double ahead, double behind, double width) {
  return {{ahead, width / 2}, {ahead, -width / 2}, {-behind, -width / 2}, {-behind, width / 2}};
}

/// Returns how far a path turns in all, in radians.
inline double turning_of(const Path& path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) sum += std::abs(path[i][2] - path[i - 1][2]);
  return sum;
}

/// The area of a polygon's part that is inside a cell, by Sutherland and Hodgman's clipping.
inline double area_in_cell(std::vector<GridPoint> polygon, Cell cell) {
  for (int side = 0; side < 4; ++side) {
    const auto depth = [&](GridPoint point) {
      const double along = side < 2 ? point.x - cell.x : point.y - cell.y;
      return side % 2 == 0 ? along : 1 - along;
    };
    std::vector<GridPoint> kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const GridPoint a = polygon[i];
      const GridPoint b = polygon[(i + 1) % polygon.size()];
      if (depth(a) >= 0) kept.push_back(a);
      if ((depth(a) >= 0) == (depth(b) >= 0)) continue;
      const double share = depth(a) / (depth(a) - depth(b));
      kept.push_back({std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)});
    }
    polygon = std::move(kept);
  }
  double twice = 0;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const GridPoint a = polygon[i];
    const GridPoint b = polygon[(i + 1) % polygon.size()];
    twice += (a.x - cell.x) * (b.y - cell.y) - (b.x - cell.x) * (a.y - cell.y);
  }
  return std::abs(twice) / 2;
}

/// Whether the footprint covers part of a cell that is blocked, or off the map.
inline bool overlaps(const TestVehicle& vehicle, const GridView& map, StateView state) {
  std::vector<GridPoint> polygon;
  Box box{map.frame.width, map.frame.height, 0, 0};
  for (const auto [x, y] : vehicle.footprint) {
    const GridPoint corner = polygon.emplace_back(
        map.frame.to_grid({state[0] + x * std::cos(state[2]) - y * std::sin(state[2]),
                           state[1] + x * std::sin(state[2]) + y * std::cos(state[2])}));
    const Cell cell{static_cast<int>(std::floor(corner.x)), static_cast<int>(std::floor(corner.y))};
    box = enclosing(box, {cell.x, cell.y, cell.x + 1, cell.y + 1});
  }
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (!map.is_free({x, y}) && area_in_cell(polygon, {x, y}) > 1e-13) return true;
    }
  }
  return false;
}

/// The same at poses along a motion, between which the centre moves at most a quarter of a cell,
/// and the heading 0.01 rad.
inline bool overlaps(const TestVehicle& vehicle, const GridView& map, StateView from,
                     StateView to) {
  const double cells =
      std::hypot(to[0] - from[0], to[1] - from[1]) / std::min(map.frame.step_x, map.frame.step_y);
  const int count = 1 + static_cast<int>(std::max(4 * cells, 100 * std::abs(to[2] - from[2])));
  for (int k = 0; k <= count; ++k) {
    if (overlaps(vehicle, map, interpolate(from, to, 1.0 * k / count))) return true;
  }
  return false;
}

/// Empty if there is none.
inline std::string fault_in(const TestVehicle& vehicle, const GridView& map, const Path& path) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    const StateView from = path[i - 1];
    const StateView to = path[i];
    const auto fault = [&](const char* what) { return fmt::format("{} on motion {}", what, i); };
    if (overlaps(vehicle, map, from, to)) return fault("an overlap");
    if (vehicle.holonomic) continue;
    // Where the motion ends, seen from its first pose. An arc to there turns by twice its bearing.
    const double ahead =
        std::cos(from[2]) * (to[0] - from[0]) + std::sin(from[2]) * (to[1] - from[1]);
    const double left =
        std::cos(from[2]) * (to[1] - from[1]) - std::sin(from[2]) * (to[0] - from[0]);
    const double turn = to[2] - from[2];
    if (std::hypot(ahead, left) < 1e-5) {
      if (vehicle.turning_radius * std::abs(turn) > 2e-5) return fault("a turn on the spot");
    } else if (std::abs(2 * std::atan(left / ahead) - turn) > 1e-3 || std::abs(turn) > 0.1) {
      return fault("a slide");
    } else if (ahead * ahead + left * left < 2 * std::abs(left) * vehicle.turning_radius * 0.999) {
      return fault("too tight a turn");
    } else if (ahead < 0 && !vehicle.reverses) {
      return fault("reversing");
    }
  }
  return "";
}

/// Uniform among those with no overlap.
inline State random_pose(const TestVehicle& vehicle, const GridView& map, std::mt19937& random) {
  const auto unit = [&] { return std::ldexp(random(), -32); };
  for (;;) {
    const GridPoint at{unit() * map.frame.width, unit() * map.frame.height};
    const Point place = map.frame.to_world(at);
    State state{place.x, place.y, std::numbers::pi * (2 * unit() - 1)};
    if (map.is_free({static_cast<int>(at.x), static_cast<int>(at.y)}) &&
        !overlaps(vehicle, map, state))
      return state;
  }
}

}  // namespace vernier::test
