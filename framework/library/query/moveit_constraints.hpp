// MoveIt's position and orientation constraints. Each becomes a region that lies within it.
#pragma once

#include "query/moveit_request.hpp"
#include "query/ros_fields.hpp"

namespace vernier::host {

/// Those of a moveit_msgs/Constraints. Its `joint_constraints` are left to the caller.
std::vector<NamedRegion> read_link_constraints(const YamlNode& constraints, bool is_for_path,
                                               RosFields& fields);

}  // namespace vernier::host
