// Turns what a query says about links into regions in the world.
#pragma once

#include <functional>
#include <vernier/context.hpp>

#include "world/step.hpp"
#include "world/tool_arm.hpp"

namespace vernier::host {

/// Finds the pose of a frame of the scene by its name.
using FrameLocator = std::function<Transform(const std::string& frame)>;

/// Fills in a step's pose goals, constraints and speed limit. Throws `invalid_query`.
void resolve_poses(const Query& query, const ToolArm& arm, const FrameLocator& locate,
                   Context context, Step& step);
std::vector<PoseRegion> regions_of(const PoseGoals& poses, const ToolArm& arm, Context context);

/// Returns the pose of a link or an object. Throws `invalid_query` if it moves with the robot.
Transform pose_of_frame(const std::string& frame, const ToolArm& arm, const FrameLocator& locate);

}  // namespace vernier::host
