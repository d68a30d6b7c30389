// Proves a straight motion free along its whole length.
//
// Two parts that are a distance apart at one instant cannot meet until they have closed it, and a
// Sweep bounds how fast they can. The motion is cut into slices, and bounding spheres clear most
// pairs for most slices. Each stretch still in doubt is measured at its middle, which clears a
// piece of it, until nothing is left or the parts are found to meet.
#pragma once

#include <optional>
#include <vernier/context.hpp>

#include "checkers/fcl/prefilter.hpp"

namespace vernier::collision {

/// Nothing when the motion is free; else a fraction of it at which two parts meet, or come within
/// the contact tolerance (or within their gap at an end, if that is less). The ends must be free:
/// only surfaces are watched, as nothing gets inside a solid without crossing one. The prefilter
/// may be null. Throws when the context stops.
std::optional<double> find_contact(const Model& model, const Prefilter* prefilter, StateView from,
                                   StateView to, Context context);

}  // namespace vernier::collision
