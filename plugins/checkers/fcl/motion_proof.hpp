// Continuous collision detection for a straight motion in joint space, by conservative advancement
// with bisection. docs/motion-proof.md describes the method and derives its bounds.
#pragma once

#include <optional>
#include <vernier/context.hpp>

#include "checkers/fcl/prefilter.hpp"

namespace vernier::collision {

/// Returns nothing when the tube of this radius around the motion is free; a radius of 0 leaves the
/// motion itself. Otherwise returns a fraction of the motion at which two parts collide or are too
/// close to be proved apart. Both ends must be free, because only surfaces are tested, and
/// containment is not. The prefilter may be null. Throws when the context stops.
std::optional<double> find_contact(const Model& model, const Prefilter* prefilter, StateView from,
                                   StateView to, double radius, Context context);

}  // namespace vernier::collision
