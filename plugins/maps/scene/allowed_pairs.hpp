// Decides which bodies may touch, once a robot and a scene are together.
#pragma once

#include "maps/scene/scene.hpp"

namespace vernier::scene {

/// Returns all of a scene's objects as bodies, with the pairs that may touch and the links'
/// padding. Pairs cross the plugin boundary by name, so an object is renamed if it has the name of
/// a link, or of an object that something else carries.
///
/// The first of these sources that has a rule for a pair decides:
///  1. the config's `allow`, and each attached object's touch links;
///  2. the scene's matrix;
///  3. the robot's own pairs. Its unchecked links may touch objects only if the scene has no
///     matrix, since in MoveIt that matrix replaces the SRDF's.
Assembly assembly_of(const Scene& scene, Context context);

/// Returns the allowed pairs of just one object. No two bodies of the scene may share a name.
NamePairs allowed_pairs_of(const SceneObject& object, const Scene& scene);

}  // namespace vernier::scene
