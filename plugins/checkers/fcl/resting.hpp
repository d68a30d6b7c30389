// Resting contact: lets a carried object be lifted off a surface or set down on one, and fingers
// leave an object that they have let go of. See "Resting contact" in docs/motion-proof.md.
//
// For each such pair, the shortest shift that frees it is found, of about `deepest_rest` at most.
// Near the place of rest, the pair counts as free for as long as it is free when shifted, so it can
// never go deeper. A thin part could still come out on the far side of a thin obstacle, by
// tilting. So the contact is excused only while the near side remains the nearer way out.
#pragma once

#include "checkers/fcl/freeing_shift.hpp"
#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// Returns whether a pair is of a kind that may rest. Released objects count only at a start.
bool may_rest(const Model& model, const Pair& pair, bool is_start);

/// Adds to the model's rests the contacts of a state that are slight enough.
void add_rests(Model& model, StateView state, bool is_start);

inline bool has_rest(const Model& model, const Pair& pair) {
  return std::ranges::find(model.rests, pair, &Rest::pair) != model.rests.end();
}

/// Runs the narrow phase on a pair, and allows the model's resting contacts.
bool is_blocked(const Model& model, const Pair& pair, const std::vector<Transform>& poses);

/// Returns, as time_apart() does, the time for which one of a pair's rests allows its contact, even
/// if the part strays by `stray` metres from its motion. The time is zero if no rest allows it now.
double time_at_rest(const Model& model, const Pair& pair, const Placement& solids,
                    const RigidMotion& motion, double stray, double enough);

}  // namespace vernier::collision
