// A moveit_msgs/PlanningScene as YAML, as Robowflex saves it or a topic echoes it.
#pragma once

#include "common/models/model_files.hpp"

namespace vernier::models {

/// Throws InputError, also for each part of the message that would matter but is not supported.
Assembly read_moveit_scene(const std::string& path, ModelFiles& files);

}  // namespace vernier::models
