// The broad phase: forward kinematics, convex hulls and sphere trees, for several states at once
// with SIMD.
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

struct BroadPhaseOptions {
  /// With these, a pair that may be within its margin of colliding is a candidate too.
  const Margins* margins = nullptr;
  /// Whether links and primitives count as a hit once their hulls may touch. That spares the narrow
  /// phase, but the hit is then not certain.
  bool takes_hulls_as_solid = false;
  /// Whether the states before a hit may be left untested too.
  bool stops_at_any_hit = false;
};

/// What the broad phase found in a batch of states.
struct BroadPhaseResult {
  static constexpr std::size_t most_states = 16;

  /// A pair that may collide, in the states whose bits are set.
  struct CandidatePair {
    Pair pair;
    std::uint32_t states;
  };

  /// The index of a state that is a hit, or the number of states if none is. By default that is the
  /// first that certainly collides. Later states are not fully tested.
  std::size_t first_hit = 0;
  std::vector<CandidatePair> candidates;

  /// Scratch space.
  std::vector<std::uint32_t> nearby_obstacles;
};

/// The bounding boxes of some obstacles, by axis, for testing all at once. Spare places are empty.
struct alignas(64) ObstacleBlock {
  using Row = std::array<float, BroadPhaseResult::most_states>;
  std::array<Row, 3> low;
  std::array<Row, 3> high;
  std::array<std::uint32_t, BroadPhaseResult::most_states> parts;
};

class Prefilter {
 public:
  /// The model must outlive it, and keep the parts that it has.
  explicit Prefilter(const Model& model);

  /// How many states it tests at once on this processor.
  static std::size_t lanes();
  /// Tests up to `most_states` states.
  void broad_phase(States states, const BroadPhaseOptions& options, BroadPhaseResult& result) const;

  const Model& model;
  /// All the obstacles, or none if there are many.
  std::vector<ObstacleBlock> few_obstacles;
  /// Each frame's origin in its parent, indexed as Model::frames.
  std::vector<FloatPose> origins;
  /// Bound on the distance of any moving part from the world's origin, in metres, with prismatic
  /// joints at zero.
  double extent = 0;
};

}  // namespace vernier::collision
