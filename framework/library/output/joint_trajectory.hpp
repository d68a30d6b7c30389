// Trajectories as ROS 2's trajectory_msgs/JointTrajectory, in the YAML that its tools read.
#pragma once

#include "output/writer.hpp"

namespace vernier::host {

std::unique_ptr<Writer> open_joint_trajectory_writer(const std::string& path);

}  // namespace vernier::host
