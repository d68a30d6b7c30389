// The broad phase: forward kinematics and sphere trees, for several states at once with SIMD.
//
// It works in single precision, with a margin for rounding (see "Float error" in
// docs/motion-proof.md). A pair that it can prove neither free nor colliding is a candidate pair,
// for the narrow phase to decide.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// What the broad phase found in a batch of states.
struct BroadPhaseResult {
  static constexpr std::size_t most_states = 16;

  /// A pair that may collide, in the states whose bits are set.
  struct CandidatePair {
    Pair pair;
    std::uint32_t states;
  };

  /// The index of the first state that certainly collides, or the number of states if none does.
  /// Later states are not fully tested.
  std::size_t first_hit = 0;
  std::vector<CandidatePair> candidates;

  /// Scratch space.
  std::vector<std::uint32_t> nearby_obstacles;
};

class Prefilter {
 public:
  /// The model must outlive it, and keep the parts that its frames have.
  explicit Prefilter(const Model& model);

  /// How many states it tests at once on this processor.
  static std::size_t lanes();
  /// Tests up to `most_states` states. `margins` may be null. With them, a pair that may be within
  /// its margin of colliding is a candidate too.
  void broad_phase(States states, const Margins* margins, BroadPhaseResult& result) const;

  const Model& model;
  /// Each frame's origin in its parent, indexed as Model::frames.
  std::vector<FloatPose> origins;
  /// Bound on the distance of any moving part from the world's origin, in metres, with prismatic
  /// joints at zero.
  double extent = 0;
};

}  // namespace vernier::collision
