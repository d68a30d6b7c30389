// A Surface is the bilinear surface through the heights at the centres of a raster's cells.
//
// Four centres make a patch. The patches at the map's edge reach on over its last half cell. Where
// a centre has no data, a patch takes that height from its other corners.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::raster {

/// A patch's height is `base + by_x * u + by_y * v + twist * u * v`, where (u, v) is measured in
/// cells from its first centre.
struct Patch {
  double base;
  double by_x;
  double by_y;
  double twist;
};

class Surface {
 public:
  Surface() = default;
  /// Takes the heights row by row, in the map's unit of length. One with no data is not finite.
  Surface(const Frame& frame, std::vector<float> heights)
      : frame_(frame), heights_(std::move(heights)) {}

  bool is_empty() const { return heights_.empty(); }
  const Frame& frame() const { return frame_; }

  /// Returns the first centre of the patch that covers the square from this centre on.
  Cell patch_for(Cell centre) const {
    return {std::max(0, std::min(centre.x, frame_.width - 2)),
            std::max(0, std::min(centre.y, frame_.height - 2))};
  }
  /// Takes what `patch_for` returns. The patch is NaN if none of its centres has data.
  Patch patch(Cell first) const {
    const float* low = &heights_[frame_.index(first)];
    const float* high = low + (frame_.height > 1 ? frame_.width : 0);
    const int next = frame_.width > 1 ? 1 : 0;
    std::array<double, 4> corners{low[0], low[next], high[0], high[next]};
    if (!std::isfinite(corners[0] + corners[1] + corners[2] + corners[3])) fill_gaps(corners);
    const auto [a, b, c, d] = corners;
    return {a, b - a, c - a, a - b - c + d};
  }

  double height_at(GridPoint point) const {
    const Cell cell{static_cast<int>(point.x), static_cast<int>(point.y)};
    if (point == centre(cell)) {
      if (const float own = heights_[frame_.index(cell)]; std::isfinite(own)) return own;
    }
    const Cell first =
        patch_for({static_cast<int>(point.x - 0.5), static_cast<int>(point.y - 0.5)});
    const Patch ground = patch(first);
    const double u = point.x - 0.5 - first.x;
    const double v = point.y - 0.5 - first.y;
    return ground.base + ground.by_x * u + ground.by_y * v + ground.twist * u * v;
  }

 private:
  /// One missing corner lies on the plane of the others. Otherwise it copies a corner beside it.
  static void fill_gaps(std::array<double, 4>& corners) {
    const std::array<double, 4> given = corners;
    for (unsigned i = 0; i < 4; ++i) {
      const double plane = given[i ^ 1U] + given[i ^ 2U] - given[i ^ 3U];
      for (const double stand_in : {plane, given[i ^ 1U], given[i ^ 2U], given[i ^ 3U]}) {
        if (!std::isfinite(corners[i])) corners[i] = stand_in;
      }
      if (!std::isfinite(corners[i])) corners[i] = NAN;
    }
  }

  Frame frame_;
  std::vector<float> heights_;
};

}  // namespace vernier::raster
