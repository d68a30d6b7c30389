// Whether a path is free, by the rules of vernier/segment.hpp.
#pragma once

#include <vernier/checker.hpp>
#include <vernier/grid_window.hpp>
#include <vernier/segment.hpp>
#include <vernier/vehicle.hpp>

namespace vernier::grid_checker {

/// Returns true for a motion such as grid searches make: from one cell's centre to another's,
/// straight or diagonally, and clear of every blocked cell. This test is quick, and false proves
/// nothing.
inline bool is_clear_run(const GridView& cells, GridPoint from, GridPoint to) {
  if (!cells.frame.contains(from) || !cells.frame.contains(to)) return false;
  const Cell cell{static_cast<int>(from.x), static_cast<int>(from.y)};
  const Cell last{static_cast<int>(to.x), static_cast<int>(to.y)};
  if (centre(cell) != from || centre(last) != to) return false;
  const int dx = last.x - cell.x;
  const int dy = last.y - cell.y;
  if (dx != 0 && dy != 0 && std::abs(dx) != std::abs(dy)) return false;
  const std::ptrdiff_t step_x = std::clamp(dx, -1, 1);
  const std::ptrdiff_t step = std::ptrdiff_t{std::clamp(dy, -1, 1)} * cells.frame.width + step_x;
  const float* cost = cells.costs + cells.frame.index(cell);
  float costliest = *cost;
  for (int left = std::max(std::abs(dx), std::abs(dy)); left > 0; --left, cost += step) {
    // One free cell beside a corner is enough to show that it is no pinch.
    costliest = std::max(costliest, std::max(cost[step_x], cost[step]));
  }
  return costliest < blocked;
}

template <class Cells>
bool is_clear_run(const Cells& /*cells*/, GridPoint /*from*/, GridPoint /*to*/) {
  return false;
}

template <class Cells>
std::optional<Contact> first_contact(const Cells& cells, States path) {
  if (path.count == 0) return std::nullopt;
  GridPoint from = cells.frame.to_grid(to_point(path[0]));
  if (!free_cell_at(cells, from)) return Contact{0, 0};
  for (std::size_t i = 1; i < path.count; ++i) {
    const GridPoint to = cells.frame.to_grid(to_point(path[i]));
    if (!is_clear_run(cells, from, to)) {
      const SegmentCost motion = segment_cost(cells, from, to);
      if (!motion.is_free()) return Contact{i - 1, motion.blocked_at};
    }
    from = to;
  }
  return std::nullopt;
}

/// Returns whether every point is free that differs from one of a motion by at most `radius` in x
/// and in y. Those points fill a square as it slides along the motion. A cell is larger than the
/// square, so it cannot overlap the square without holding one of its corners.
template <class Cells>
bool is_tube_free(const Cells& cells, Point from, Point to, double radius) {
  const Frame& frame = cells.frame;
  const double half = radius * (std::abs(std::cos(frame.yaw)) + std::abs(std::sin(frame.yaw))) /
                      std::min(frame.step_x, frame.step_y);
  if (!(half < 0.5)) return false;
  const GridPoint first = frame.to_grid(from);
  const GridPoint last = frame.to_grid(to);
  for (const double x : {-half, half}) {
    for (const double y : {-half, half}) {
      if (!segment_cost(cells, {first.x + x, first.y + y}, {last.x + x, last.y + y}).is_free())
        return false;
      if (half == 0) return true;
    }
  }
  return true;
}

/// A robot that steers follows the arc that each motion is a chord of. The arc lies between its
/// chord and its two tangents, where no cell can reach without meeting one of those. This tests the
/// tangents.
template <class Cells>
std::optional<Contact> first_contact_of_tangents(const Cells& cells, States path) {
  for (std::size_t i = 1; i < path.count; ++i) {
    const Point from = to_point(path[i - 1]);
    const Point to = to_point(path[i]);
    const double turn = path[i][2] - path[i - 1][2];
    if (turn == 0 || from == to || !(std::abs(turn) <= VERNIER_MOST_CHORD_TURN)) continue;
    const double rise = std::tan(turn / 2) / 2;
    const GridPoint apex = cells.frame.to_grid({(from.x + to.x) / 2 + rise * (to.y - from.y),
                                                (from.y + to.y) / 2 - rise * (to.x - from.x)});
    if (!segment_cost(cells, cells.frame.to_grid(from), apex).is_free() ||
        !segment_cost(cells, cells.frame.to_grid(to), apex).is_free())
      return Contact{i - 1, 0.5};
  }
  return std::nullopt;
}

}  // namespace vernier::grid_checker
