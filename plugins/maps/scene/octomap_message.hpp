// Reads the octomap in a MoveIt planning scene.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/message.hpp"
#include "maps/scene/scene_message.hpp"

namespace vernier::scene {

/// Reads an octomap_msgs/OctomapWithPose, or an Octomap alone. A message with an id and no data
/// removes the octomap. Returns nullopt for a message that has neither.
std::optional<CollisionObject> read_octomap_message(const ros::Message& message,
                                                    clouds::UnknownSpace unknown,
                                                    const models::ModelFiles& files);

}  // namespace vernier::scene
