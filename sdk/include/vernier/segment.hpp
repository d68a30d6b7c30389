// These functions test points and straight segments on a grid, as the host's final check does.
//
// A segment may touch a blocked cell, and runs along an edge at the cheaper side's cost. It may not
// touch a pinch: a corner where two blocked cells meet diagonally between two free ones.
//
// `Cells` is a GridView, or anything else with its `frame` and `cost(Cell)`.
#pragma once

#include <cmath>
#include <optional>
#include <vernier/grid.hpp>

namespace vernier {

/// Returns true if the cell `corner` has a pinch at its corner of least x and y.
template <class Cells>
bool is_pinch(const Cells& cells, Cell corner) {
  const auto closed = [&](int dx, int dy) {
    return cells.cost({corner.x - dx, corner.y - dy}) == blocked;
  };
  const bool here = closed(0, 0);
  return here != closed(1, 0) && here != closed(0, 1) && here == closed(1, 1);
}

/// Returns a free cell that holds or borders the point, or nullopt if the point is blocked.
template <class Cells>
std::optional<Cell> free_cell_at(const Cells& cells, GridPoint point) {
  if (!cells.frame.contains(point)) return std::nullopt;
  const Cell cell{static_cast<int>(point.x), static_cast<int>(point.y)};
  const int on_x = point.x == cell.x ? 1 : 0;
  const int on_y = point.y == cell.y ? 1 : 0;
  if (on_x + on_y == 2 && is_pinch(cells, cell)) return std::nullopt;
  for (int dy = 0; dy <= on_y; ++dy) {
    for (int dx = 0; dx <= on_x; ++dx) {
      const Cell beside{cell.x - dx, cell.y - dy};
      if (cells.cost(beside) < blocked) return beside;
    }
  }
  return std::nullopt;
}

struct SegmentCost {
  /// The cost is the exact integral of cell cost, and is infinite if the segment is blocked.
  double cost = 0;
  /// A blocked segment is blocked at this fraction of its length, and perhaps elsewhere too.
  double blocked_at = 0;

  bool is_free() const { return cost < blocked; }
};

namespace detail {

/// An Axis tracks one coordinate's progress through the cells that a segment crosses.
struct Axis {
  Axis(double start, double end) : from(start), delta(end - start), step(delta < 0 ? -1 : 1) {
    const auto inward = [](double at, bool down) {
      const int floor = static_cast<int>(at);
      return down && at == floor ? floor - 1 : floor;
    };
    cell = inward(start, delta < 0);
    left = std::abs(inward(end, delta > 0) - cell);
    on_line = delta == 0 && start == cell;
    per_cell = delta == 0 ? 0 : 1 / delta;
  }
  int next_line() const { return step > 0 ? cell + 1 : cell; }
  double next_fraction() const { return (next_line() - from) * per_cell; }
  void advance() {
    cell += step;
    --left;
  }

  double from;
  double delta;
  int step;
  int cell;
  int left;
  bool on_line;
  double per_cell;
};

}  // namespace detail

template <class Cells>
SegmentCost segment_cost(const Cells& cells, GridPoint from, GridPoint to) {
  constexpr double never = blocked;
  if (!free_cell_at(cells, from)) return {never, 0};
  if (!free_cell_at(cells, to)) return {never, 1};
  if (from == to) return {};

  detail::Axis x(from.x, to.x);
  detail::Axis y(from.y, to.y);
  const double slack = grid_tolerance * (std::abs(x.delta) + std::abs(y.delta));
  double mean = 0;
  for (double done = 0;;) {
    float cost = cells.cost({x.cell, y.cell});
    if (x.on_line) cost = std::min(cost, cells.cost({x.cell - 1, y.cell}));
    if (y.on_line) cost = std::min(cost, cells.cost({x.cell, y.cell - 1}));

    bool step_x = x.left > 0;
    bool step_y = y.left > 0;
    if (step_x && step_y) {
      // The sign tells which side of the next corner the segment passes. Zero is through it.
      const double side = std::abs((x.next_line() - x.from) * y.delta) -
                          std::abs((y.next_line() - y.from) * x.delta);
      step_x = side <= slack;
      step_y = side >= -slack;
    }
    const bool by_x = step_x && (!step_y || std::abs(x.delta) >= std::abs(y.delta));
    const double reached = by_x ? x.next_fraction() : step_y ? y.next_fraction() : 1;
    if (cost == blocked) return {never, (done + reached) / 2};
    mean += cost * (reached - done);
    done = reached;
    if (!step_x && !step_y) return {mean * cells.frame.length(from, to)};

    if ((step_x || x.on_line) && (step_y || y.on_line)) {
      const Cell corner{step_x ? x.next_line() : x.cell, step_y ? y.next_line() : y.cell};
      if (is_pinch(cells, corner)) return {never, done};
    }
    if (step_x) x.advance();
    if (step_y) y.advance();
  }
}

}  // namespace vernier
