// Which bodies may touch, once a robot and a scene are together.
#pragma once

#include <vernier/robot_model.hpp>

#include "maps/scene/scene_state.hpp"

namespace vernier::models {

using NamePairs = std::vector<std::pair<std::string, std::string>>;

/// A name for each object that differs from those of the links, and of the objects that something
/// else carries. Pairs cross the plugin boundary by name, so this keeps them apart.
std::vector<std::string> distinct_names(const RobotModel& robot,
                                        const std::vector<SceneObject>& objects);

/// The pairs that may touch, under their distinct names. The first source with a rule for a pair
/// decides:
///  1. the config's `allow`, and each attached object's touch links;
///  2. the scene's matrix;
///  3. the robot's own pairs. Its unchecked links may touch objects only if the scene has no
///  matrix,
///     since in MoveIt that matrix replaces the SRDF's.
NamePairs allowed_pairs(const RobotModel& robot, const std::vector<SceneObject>& objects,
                        const SceneDescription& scene, const NamePairs& configured,
                        Context context);

/// The same for one object, with the links and the others given. No two of them may share a name.
NamePairs allowed_pairs_of(const SceneObject& object, std::vector<SceneObject> others,
                           const RobotModel& robot, const SceneDescription& scene,
                           const NamePairs& configured);

}  // namespace vernier::models
