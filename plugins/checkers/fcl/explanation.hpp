// Messages that say why a state is blocked, with the remedy where there is a likely one.
#pragma once

#include <string>
#include <vernier/robot.hpp>

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// Explains one of the model's fixed contacts, which blocks every state.
std::string explain_fixed_contact(const Model& model, const Pair& pair);

/// Names the first pair that collides, or else one that is too near for a motion to be proved.
std::string explain_state(const Model& model, const Space& space, StateView state);

}  // namespace vernier::collision
