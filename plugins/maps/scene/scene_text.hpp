// Reads the .scene text that MoveIt's panel in RViz exports.
#pragma once

#include "lib/formats/models/model_files.hpp"
#include "maps/scene/scene_message.hpp"

namespace vernier::scene {

/// Reads both versions of the format. The older gives an object no pose and no subframes.
/// Throws InputError.
SceneMessage read_scene_text(const std::string& path, models::ModelFiles& files);

}  // namespace vernier::scene
