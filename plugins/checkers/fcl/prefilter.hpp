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
#include "checkers/fcl/sphere_tree.hpp"

namespace vernier::collision {

/// What the broad phase found in a batch of states.
struct BroadPhaseResult {
  static constexpr std::size_t most_states = 16;

  /// A pair that may collide, in the states whose bits are set.
  struct CandidatePair {
    std::uint32_t pair;
    std::uint32_t states;
  };

  /// The index of the first state that certainly collides, or the number of states if none does.
  /// Later states are not fully tested.
  std::size_t first_hit = 0;
  std::vector<CandidatePair> candidates;
};

class Prefilter {
 public:
  /// The rotation row by row, then the translation.
  using Pose = std::array<float, 12>;

  /// A part of the model, in single precision.
  struct FloatPart {
    SphereTree spheres;
    /// The pose of the part in the frame that carries it.
    Pose pose;
    /// Bound on this part's position error in float arithmetic, in metres. Added to the forward
    /// kinematics error.
    float error;
  };

  /// The model must outlive it.
  explicit Prefilter(const Model& model);

  /// Tests up to `most_states` states. `margins` is empty, or holds a distance in metres for each
  /// pair group: a pair that may be within that distance of colliding is then a candidate too.
  void broad_phase(States states, std::span<const double> margins, BroadPhaseResult& result) const;

  const Model& model;
  /// Indexed as Model::parts.
  std::vector<FloatPart> parts;
  /// Each frame's origin in its parent, indexed as Model::frames.
  std::vector<Pose> origins;
  /// Bound on the distance of any moving part from the world's origin, in metres, with prismatic
  /// joints at zero.
  double extent = 0;
};

}  // namespace vernier::collision
