// The least distance between links that are two revolute joints apart, for all values of both.
//
// Such links are close in nearly every state, so no bounding volume tells them apart. See "Links
// that are two joints apart" in docs/motion-proof.md.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace vernier::collision {

struct Model;
struct PairGroup;

struct ClearanceTable {
  /// A full turn of each joint is cut into this many cells, from the angle 0.
  static constexpr std::size_t cells = 16;

  /// Each entry is a lower bound, in metres, for a cell of each joint. A row is one cell of the
  /// joint that is nearer to the root.
  alignas(64) std::array<float, cells * cells> entries;
  float least;

  /// Returns the least entry over a range of each joint, given as its lowest and highest angle.
  float least_over(std::array<double, 2> inner, std::array<double, 2> outer) const;
};

/// Returns null unless two revolute joints lie between the sides of the group, and all its parts
/// have hulls. Distances above `enough` may be given as `enough`.
std::shared_ptr<const ClearanceTable> tabulate_clearance(const Model& model, const PairGroup& group,
                                                         double enough);

}  // namespace vernier::collision
