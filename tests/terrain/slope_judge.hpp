// Judges a path by sampling heights on the bilinear surface, with no code from the raster plugin.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>
#include <vernier/frame.hpp>
#include <vernier/path.hpp>

namespace vernier::terrain {

/// The slopes are the greatest that were sampled, in degrees.
struct SlopeVerdict {
  double uphill = 0;
  double downhill = 0;
  double sideways = 0;
  double length = 0;
  double ascent = 0;
  double descent = 0;
};

struct SlopeJudge {
  Frame frame;
  /// Row by row from the north, as a file has them. Samples beside a NaN are not judged.
  std::vector<float> heights;

  /// Takes lengths east and south of the centre of the first cell.
  double height(double eastward, double southward) const {
    const double x = eastward / frame.cell_width();
    const double y = southward / frame.cell_height();
    const int column = std::clamp(static_cast<int>(std::floor(x)), 0, frame.width - 2);
    const int row = std::clamp(static_cast<int>(std::floor(y)), 0, frame.height - 2);
    const auto along = [&](int each) {
      const float* pair = &heights[frame.index({column, each})];
      return pair[0] + (x - column) * (static_cast<double>(pair[1]) - pair[0]);
    };
    return along(row) + (y - row) * (along(row + 1) - along(row));
  }
  Point on_ground(StateView state) const {
    return {
        ((state[0] - frame.origin.x) / frame.step_x - 0.5) * frame.cell_width(),
        (frame.height - 0.5 - (state[1] - frame.origin.y) / frame.step_y) * frame.cell_height()};
  }

  SlopeVerdict judge(const Path& path) const {
    const double step = frame.cell_width() * 1e-4;
    const auto degrees = [&](double rise) {
      return std::atan(rise / step) * 180 / std::numbers::pi;
    };
    SlopeVerdict verdict;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Point from = on_ground(path[i - 1]);
      const Point to = on_ground(path[i]);
      const double length = std::hypot(to.x - from.x, to.y - from.y);
      if (length < 100 * step) continue;
      verdict.length += length;
      const Point way{(to.x - from.x) / length, (to.y - from.y) / length};
      const auto at = [&](double ahead, double left) {
        return height(from.x + ahead * way.x - left * way.y, from.y + ahead * way.y + left * way.x);
      };
      const int count = 1 + static_cast<int>(length / frame.cell_width() * 23);
      for (int k = 0; k < count; ++k) {
        const double s = (k + 0.3819) * length / count;
        const double here = at(s, 0);
        verdict.uphill = std::fmax(verdict.uphill, degrees(at(s + step, 0) - here));
        verdict.downhill = std::fmax(verdict.downhill, degrees(here - at(s + step, 0)));
        // Across a crease, a sample at a slant mixes in the slope ahead, so both sides must agree.
        const bool is_on_axis = way.x * way.y == 0;
        const double left = degrees(std::abs(at(s, step) - here));
        const double right = degrees(std::abs(at(s, -step) - here));
        verdict.sideways =
            std::fmax(verdict.sideways, is_on_axis ? std::max(left, right) : std::min(left, right));
        const double rise = at((k + 1) * length / count, 0) - at(k * length / count, 0);
        verdict.ascent += std::fmax(0, rise);
        verdict.descent += std::fmax(0, -rise);
      }
    }
    return verdict;
  }
};

}  // namespace vernier::terrain
