// A few vertices of a mesh's convex hull, which hold the whole mesh once they are inflated a
// little.
//
// A support function scans every vertex, and a fine mesh has thousands where some dozens give its
// shape to a millimetre or two. The exact hull is never built: that would take longer than all the
// rest of loading a robot.
#pragma once

#include <vector>

#include "lib/collision/convex.hpp"

namespace vernier::collision {

struct CoarseHull {
  /// `points` holds x, y and z of at least one point. The inflation comes to about `tolerance`, in
  /// metres, or to more if that would take too many vertices.
  CoarseHull(std::span<const double> points, double tolerance);

  std::vector<std::array<float, 3>> vertices;
  /// These blocks hold the same vertices, for support_point().
  std::vector<PointBlock> blocks;
  /// No point is farther than this from their convex hull, in metres. It covers rounding too.
  double inflation = 0;

 private:
  /// Adds vertices until every point is within the inflation. Returns false if that takes too many.
  bool cover(std::span<const PointBlock> points);
};

}  // namespace vernier::collision
