// The cells under a polygon.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier {

/// A ring lists finite corners in grid coordinates. The last corner is joined to the first.
using Ring = std::vector<GridPoint>;

/// Returns the column or row that holds a grid coordinate, clamped to the range from 0 to `size`.
inline int clamped_cell(double at, int size) {
  return static_cast<int>(std::clamp<double>(at, 0, size));
}

/// Calls `visit(box)` for runs of cells whose centres lie in a polygon or on its edge. A ring
/// inside another is a hole. Runs may overlap.
template <class Visit>
void for_centres_inside(const Frame& frame, const std::vector<Ring>& rings, const Visit& visit) {
  double bottom = frame.height;
  double top = 0;
  for (const Ring& ring : rings) {
    for (const GridPoint& corner : ring) {
      bottom = std::min(bottom, corner.y);
      top = std::max(top, corner.y);
    }
  }
  std::vector<double> crossings;
  for (int y = clamped_cell(bottom, frame.height); y < clamped_cell(top + 1, frame.height); ++y) {
    // An edge along the row's centres is crossed by one of these two lines.
    for (const double line : {y + 0.5 - grid_tolerance, y + 0.5 + grid_tolerance}) {
      crossings.clear();
      for (const Ring& ring : rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
          const GridPoint a = ring[i];
          const GridPoint b = ring[(i + 1) % ring.size()];
          if ((a.y < line) != (b.y < line))
            crossings.push_back(a.x + (line - a.y) / (b.y - a.y) * (b.x - a.x));
        }
      }
      std::sort(crossings.begin(), crossings.end());
      for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
        const Box run{
            clamped_cell(std::ceil(crossings[i] - 0.5 - grid_tolerance), frame.width), y,
            clamped_cell(std::floor(crossings[i + 1] + 0.5 + grid_tolerance), frame.width), y + 1};
        if (!is_empty(run)) visit(run);
      }
    }
  }
}

}  // namespace vernier
