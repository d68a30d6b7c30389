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
  /// In bytes, of those that fill it.
  static constexpr std::size_t widest_vector = 64;

  /// `box` is the region, in the solid's frame. Cells are no smaller than `finest`, in metres.
  DistanceField(const Solid& point_set, const Box& box, double finest);

  Box region;
  /// The edge of a cell, in metres.
  double cell = 0;
  /// The index of the last cell, and the step in `squares` from one cell to the next, along each
  /// axis.
  std::array<std::int32_t, 3> last{};
  std::array<std::int32_t, 3> stride{};
  /// Where the cell (0, 0, 0) is in `squares`.
  std::size_t first = 0;
  /// For each cell: the squared gap, in cells, between it and the nearest cell that holds the core
  /// of a member. 255 stands for that or more.
  std::vector<std::uint8_t> squares;
  /// Around the members' cores, in cells from the region's low corner. A query is looked up at the
  /// nearest point of this box, and its squared distance from there adds to the bound.
  std::array<float, 3> cores_low{};
  std::array<float, 3> cores_high{};
  /// By which each core is inflated, in metres.
  double member_radius = 0;
};

}  // namespace vernier::collision
