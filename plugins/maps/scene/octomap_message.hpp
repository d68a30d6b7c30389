// The octomap in a MoveIt planning scene.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/message.hpp"
#include "maps/scene/scene_description.hpp"

namespace vernier::models {

/// An octomap_msgs/OctomapWithPose, or an Octomap alone. One with an id and no data is the
/// removal of the octomap. Returns nullopt if it has neither.
std::optional<CollisionObject> read_octomap_message(const ros::Message& message,
                                                    clouds::UnknownSpace unknown,
                                                    const ModelFiles& files);

}  // namespace vernier::models
