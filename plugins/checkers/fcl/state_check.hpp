// Tests states for collision, in batches.
#pragma once

#include <memory>
#include <vernier/context.hpp>

#include "checkers/fcl/fcl_world.hpp"
#include "checkers/fcl/prefilter.hpp"
#include "checkers/fcl/proved_motions.hpp"

namespace vernier::collision {

/// Returns false for NaN, and for a joint value so large that its rounding error rivals the contact
/// tolerance.
inline bool is_sane(double value) { return std::abs(value) < 1e8; }

/// Returns the number of states before the first one that has a value which is not sane.
std::size_t count_sane(States states);

class StateCheck {
 public:
  /// The model and `proved` must outlive this object. It notes some free states in `proved`.
  /// Without a prefilter, plain FCL tests each state.
  StateCheck(const Model& model, bool has_prefilter, ProvedMotions& proved)
      : model_(model), has_prefilter_(has_prefilter), proved_(proved) {}

  /// Call this before the first test, and after each edit of the model.
  void follow_model();

  /// Returns the index of a state that the options count as a hit, or else the number of states.
  std::size_t find_hit(States states, const BroadPhaseOptions& options, Context context) const;
  /// Returns a pair that collides in every state and is not allowed to rest, or null.
  const Pair* fixed_contact() const;
  /// Returns null if there is no prefilter.
  const Prefilter* prefilter() const { return prefilter_.get(); }

 private:
  /// Runs the broad phase on one batch, and then the narrow phase on its candidate pairs. `result`
  /// is scratch space.
  std::size_t hit_in_batch(States batch, const BroadPhaseOptions& options,
                           BroadPhaseResult& result) const;

  const Model& model_;
  bool has_prefilter_;
  ProvedMotions& proved_;
  std::unique_ptr<Prefilter> prefilter_;
  std::unique_ptr<FclWorld> plain_;
};

}  // namespace vernier::collision
