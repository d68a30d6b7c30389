// Chooses the direction of each ray.
#pragma once

#include "lib/base/random.hpp"
#include "planners/lazy_grid/lattice.hpp"

namespace vernier::lazy_grid {

class RayAimer {
 public:
  /// A ray begins at `from`. `home` is a root of the other tree.
  struct Ends {
    CoordinateView from;
    CoordinateView home;
    StateView from_state;
    StateView home_state;
  };

  /// The arguments must outlive this object.
  RayAimer(const Problem& problem, const Lattice& lattice, base::QuickRandom& random)
      : problem_(problem), lattice_(lattice), random_(random), rates_(problem.start.size()) {}

  /// Sets `move` to a random step that is a few strides long. A stride is `stride` planes, and
  /// `share` of a full stride.
  void aim(const Ends& ends, std::int32_t stride, double share, Coordinates& move);

 private:
  void aim_joints(const Ends& ends, std::int32_t stride, Coordinates& move);
  void aim_hand(const Ends& ends, std::int32_t stride, double share, Coordinates& move);

  const Problem& problem_;
  const Lattice& lattice_;
  base::QuickRandom& random_;
  State rates_;
};

}  // namespace vernier::lazy_grid
