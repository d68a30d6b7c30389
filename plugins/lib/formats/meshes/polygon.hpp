// Triangulation of polygons by ear clipping.
//
// Cutting any corner off a polygon keeps this true: the signed triangles add up to the polygon's
// winding number at each point. So the triangles always cover the polygon, and they cover nothing
// else when none of them faces backwards.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace vernier::meshes {

/// A ring lists the indices of the vertices round a polygon or a hole.
using Ring = std::vector<std::uint32_t>;

struct PolygonFaults {
  /// The outline crosses itself, so the triangles may cover more than the polygon.
  bool crosses_itself = false;
  /// It is far from flat, so its surface depends on the choice of diagonals.
  bool warped = false;
  /// The work was given up, and the triangles are incomplete.
  bool too_intricate = false;
};

/// Appends the triangles, facing as the outline does. The outline has at least three corners. It
/// may be concave, have collinear or repeated corners, and reach holes along bridges of its own.
PolygonFaults triangulate(std::span<const double> vertices, std::span<const std::uint32_t> outline,
                          std::span<const Ring> holes, std::vector<std::uint32_t>& triangles);

}  // namespace vernier::meshes
