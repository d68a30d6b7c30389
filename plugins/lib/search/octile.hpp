// The lengths of 8-connected moves.
#pragma once

#include <algorithm>
#include <cmath>
#include <vernier/frame.hpp>

namespace vernier::search {

/// Lengths in units of a cell's shorter side. Each is rounded to `bits` binary places, so that sums
/// of them are exact, and routes that tie compare as equal.
struct Octile {
  explicit Octile(const Frame& frame, int bits = 32) {
    const double unit = std::min(frame.cell_width(), frame.cell_height());
    const auto rounded = [&](double length) {
      return std::ldexp(std::round(std::ldexp(length / unit, bits)), -bits);
    };
    across = rounded(frame.cell_width());
    down = rounded(frame.cell_height());
    diagonal = rounded(std::hypot(frame.cell_width(), frame.cell_height()));
  }

  /// Returns the length of the shortest way between two cells on open ground.
  double distance(Cell from, Cell to) const {
    const int dx = std::abs(to.x - from.x);
    const int dy = std::abs(to.y - from.y);
    return dx * across + dy * down - std::min(dx, dy) * (across + down - diagonal);
  }

  double across;
  double down;
  double diagonal;
};

}  // namespace vernier::search
