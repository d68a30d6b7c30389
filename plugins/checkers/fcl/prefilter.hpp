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

/// These stand for the slices of a motion whose middles are the states of a batch.
struct Slices {
  /// This holds the state between each slice and the next, and so one more than the batch.
  States bounds;
  /// In a slice, no point of a pair strays farther than this from the chord of its path, as the
  /// other side sees it.
  const Margins& bows;
};

struct BroadPhaseOptions {
  /// With margins, a pair that may be within its margin of colliding is a candidate too. A
  /// group whose margin is minus infinity is not tested.
  const Margins* margins = nullptr;
  /// This may come with margins that cover half a slice. A pair of hulls is then no candidate if it
  /// is proved apart throughout the slice.
  const Slices* slices = nullptr;
  /// If this is true, links and primitives count as a hit once their hulls may touch. That spares
  /// the narrow phase, but the hit is then not certain.
  bool takes_hulls_as_solid = false;
  /// If this is true, the states before a hit may be left untested too.
  bool stops_at_any_hit = false;
};

/// This holds what the broad phase found in a batch of states.
struct BroadPhaseResult {
  static constexpr std::size_t most_states = 16;

  /// This pair may collide in the states whose bits are set.
  struct CandidatePair {
    Pair pair;
    std::uint32_t states;
  };

  /// This is the index of a state that is a hit, or the number of states if none is. By default a
  /// hit is the first state that certainly collides. Later states are not fully tested.
  std::size_t first_hit = 0;
  std::vector<CandidatePair> candidates;

  /// This is scratch space.
  std::vector<std::uint32_t> nearby_obstacles;
};

/// A block holds the bounding boxes of some obstacles by axis, so that all are tested at once.
/// Spare places are empty.
struct alignas(64) ObstacleBlock {
  using Row = std::array<float, BroadPhaseResult::most_states>;
  std::array<Row, 3> low;
  std::array<Row, 3> high;
  std::array<std::uint32_t, BroadPhaseResult::most_states> parts;
};

/// This holds a Frame's origin and bounds in single precision.
struct FloatFrame {
  FloatPose origin;
  SphereNode bounds;
};

/// In no state is the frame nearer to an obstacle than its padding plus `clearance`, in metres.
struct ExposedFrame {
  std::uint32_t index;
  double clearance;
};

class Prefilter {
 public:
  /// The model must outlive it, and keep the parts that it has.
  explicit Prefilter(const Model& model);

  /// Returns how many states the prefilter tests at once on this processor.
  static std::size_t lanes();
  /// Tests up to `most_states` states.
  void broad_phase(States states, const BroadPhaseOptions& options, BroadPhaseResult& result) const;

  const Model& model;
  /// These blocks hold all the obstacles, or none if there are many.
  std::vector<ObstacleBlock> few_obstacles;
  std::vector<FloatFrame> frames;
  /// These frames have parts to test against the obstacles. The tool comes first, as it collides
  /// most.
  std::vector<ExposedFrame> exposed_frames;
  /// This bounds the distance of any moving part from the world's origin, in metres, with prismatic
  /// joints at zero.
  double extent = 0;
};

}  // namespace vernier::collision
