// A grid of lower bounds on the distance to a point set. With it, the broad phase tests a sphere
// against a whole cloud in one look-up. See "Point sets" in docs/motion-proof.md.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/collision/solid.hpp"

namespace vernier::collision {

/// Members and queries outside its region are both clamped to it. That brings no two points farther
/// apart, so the bound holds everywhere, and is tight within the region.
struct DistanceField {
  /// This is the size in bytes of the widest SIMD vector that fills the field.
  static constexpr std::size_t widest_vector = 64;

  /// `box` is the region, in the solid's frame. Cells are no smaller than `finest`, in metres.
  DistanceField(const Solid& point_set, const Box& box, double finest);

  Box region;
  /// This is the edge of a cell, in metres.
  double cell = 0;
  /// This is the index of the last cell, and the step in `squares` from one cell to the next, along
  /// each axis.
  std::array<std::int32_t, 3> last{};
  std::array<std::int32_t, 3> stride{};
  /// This is the index in `squares` of the cell (0, 0, 0).
  std::size_t first = 0;
  /// Each cell holds the squared gap, in cells, between it and the nearest cell that holds the core
  /// of a member. 255 stands for that or more.
  std::vector<std::uint8_t> squares;
  /// This box holds the members' cores. It is measured in cells from the region's low corner. A
  /// query is looked up at the nearest point of this box, and its squared distance from there adds
  /// to the bound.
  std::array<float, 3> cores_low{};
  std::array<float, 3> cores_high{};
  /// Each core is inflated by this radius, in metres.
  double member_radius = 0;
};

}  // namespace vernier::collision
