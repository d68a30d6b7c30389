// Reads MoveIt's messages from YAML, as Robowflex saves them or a topic echoes them.
//
// Both readers throw InputError, also for each part that would matter but is not supported.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/message.hpp"
#include "maps/scene/scene_message.hpp"

namespace vernier::scene {

/// Reads a moveit_msgs/PlanningScene, a response that holds one, or its world alone.
SceneMessage read_moveit_scene(const std::string& path, clouds::UnknownSpace unknown,
                               models::ModelFiles& files);

/// Reads a moveit_msgs/RobotState.
RobotState read_robot_state(const ros::Message& state, models::ModelFiles& files);

}  // namespace vernier::scene
