// Finds the pairs of bodies that are near each other, with their distances and gradients.
#pragma once

#include <vernier/distances.hpp>

#include "checkers/fcl/prefilter.hpp"

namespace vernier::collision {

/// Answers as Distances::nearest_pairs does. The prefilter may be null.
std::vector<NearPair> find_near_pairs(const Model& model, const Prefilter* prefilter, States states,
                                      const DistanceRequest& request, Context context);

}  // namespace vernier::collision
