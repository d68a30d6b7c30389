// Reads the poses and shapes in ROS messages, which are those of geometry_msgs and shape_msgs.
#pragma once

#include "lib/formats/models/model_files.hpp"
#include "lib/formats/ros/geometry.hpp"

namespace vernier::scene {

enum class RosVersion { ros_1, ros_2 };

/// Reads a Pose or a Transform. Returns the identity for a field that is empty.
Transform read_pose(const ros::Message& pose);
/// Returns the version of ROS in which a Pose has this value until it is set: all zeros in ROS 1,
/// and the identity in ROS 2. Returns nullopt for any other pose.
std::optional<RosVersion> version_with_default(const ros::Message& pose);
/// Returns the version of ROS that printed a stamped message, or nullopt if it has no stamp.
std::optional<RosVersion> version_of_header(const ros::Message& stamped);
/// Says whether a pose is the identity, apart from rounding.
bool is_identity(const Transform& pose);
/// Returns the turn of a quaternion. As in MoveIt, a quaternion of zeros is no turn.
Transform turn_of(double x, double y, double z, double w);

Shape read_solid_primitive(const ros::Message& primitive);
/// Reads a mesh from its triangles, or from Robowflex's `resource` and `dimensions`.
Shape read_mesh_message(const ros::Message& mesh, models::ModelFiles& files);

}  // namespace vernier::scene
