// Poses and shapes in ROS messages: std_msgs/Header, geometry_msgs and shape_msgs.
#pragma once

#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/geometry.hpp"

namespace vernier::models {

enum class RosVersion { ros_1, ros_2 };

/// A Pose or a Transform; the identity when it is empty.
Transform read_pose(const ros::Message& pose);
/// The version of ROS in which a Pose has this value until it is set: all zeros in ROS 1, and the
/// identity in ROS 2. Returns nullopt for any other pose.
std::optional<RosVersion> version_with_default(const ros::Message& pose);
/// The version of ROS that printed a stamped message. Returns nullopt if it has no stamp.
std::optional<RosVersion> version_of_header(const ros::Message& stamped);
/// Up to rounding.
bool is_identity(const Transform& pose);
/// The turn of a quaternion. As in MoveIt, one of all zeros is no turn.
Transform turn_of(double x, double y, double z, double w);

Shape read_solid_primitive(const ros::Message& primitive);
/// Triangles, or Robowflex's `resource` and `dimensions`.
Shape read_mesh_message(const ros::Message& mesh, ModelFiles& files);

}  // namespace vernier::models
