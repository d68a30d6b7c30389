// MoveIt's messages as YAML, as Robowflex saves them or a topic echoes them.
//
// Both readers throw InputError, also for each part that would matter but is not supported.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/message.hpp"
#include "maps/scene/scene_description.hpp"

namespace vernier::models {

/// A moveit_msgs/PlanningScene, a response that holds one, or its world alone.
SceneDescription read_moveit_scene(const std::string& path, clouds::UnknownSpace unknown,
                                   ModelFiles& files);

/// A moveit_msgs/RobotState.
RobotState read_robot_state(const ros::Message& state, ModelFiles& files);

}  // namespace vernier::models
