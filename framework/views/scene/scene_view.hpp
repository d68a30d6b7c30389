// An arm in its scene, seen from above and to one side.
#pragma once

#include "picture/picture.hpp"

namespace vernier::host {

/// Shows the last valid query's start and goal with poses between them, and every path of the tool.
/// A solved job is shown in the scene of its last step.
View draw_scene(const ShownWorld& world, const Subject& subject);

/// The turn about z from which a query is best seen.
double viewing_azimuth(const Answer& answer);

std::string scene_viewer(const ShownWorld& world, const Subject& subject);

}  // namespace vernier::host
