// The .scene text that MoveIt's panel in RViz exports.
#pragma once

#include "lib/formats/models/model_files.hpp"
#include "maps/scene/scene_description.hpp"

namespace vernier::models {

/// Reads both layouts: the older one has no pose and no subframes for an object. Throws InputError.
SceneDescription read_scene_text(const std::string& path, ModelFiles& files);

}  // namespace vernier::models
