// Poses and shapes in ROS messages: std_msgs/Header, geometry_msgs and shape_msgs.
#pragma once

#include "common/message/message.hpp"
#include "common/models/model_files.hpp"

namespace vernier::models {

/// The frame in the header of a stamped message, without a leading slash.
std::string read_frame(const ros::Message& stamped);
/// A Pose or a Transform; the identity when it is empty.
Transform read_pose(const ros::Message& pose);
/// Whether a Pose is missing or all zeros, which is how a message says that it has none.
bool is_unset(const ros::Message& pose);
/// Up to rounding.
bool is_identity(const Transform& pose);
/// The turn of a quaternion. As in MoveIt, one of all zeros is no turn.
Transform turn_of(double x, double y, double z, double w);

Shape read_solid_primitive(const ros::Message& primitive);
/// Triangles, or Robowflex's `resource` and `dimensions`.
Shape read_mesh_message(const ros::Message& mesh, ModelFiles& files);

}  // namespace vernier::models
