// MoveIt's position and orientation constraints. Each becomes a region that lies within it.
#pragma once

#include <string>
#include <vector>
#include <vernier/pose_region.hpp>

#include "lib/formats/ros/message.hpp"

namespace vernier::moveit {

/// A constraint on a link. The host looks up the link, and the frame that the region is given in.
struct NamedRegion {
  std::string link;
  std::string frame;
  PoseRegion region{};
};

/// Reads a moveit_msgs/Constraints, but leaves its `joint_constraints` to the caller.
std::vector<NamedRegion> read_link_constraints(const ros::Message& constraints, bool is_for_path);

}  // namespace vernier::moveit
