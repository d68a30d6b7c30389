// Reads the parts that many ROS messages share: std_msgs/Header, vectors and quaternions.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/rotation.hpp>

#include "lib/formats/ros/message.hpp"

namespace vernier::ros {

inline constexpr double any_size = std::numeric_limits<double>::infinity();

/// Returns the frame in the header of a stamped message, without a leading slash.
std::string read_frame(const Message& stamped);

/// Reads a list with one number for each letter, or a table whose keys are those letters. A key
/// that is left out is 0. These three functions refuse a number whose size reaches `largest`.
std::vector<double> read_coordinates(const Message& point, std::string_view letters,
                                     double largest);
Vector3 read_vector(const Message& vector, double largest = any_size);
/// As in ROS 2, a `w` that is left out is 1. The quaternion may have any length.
Quaternion read_quaternion(const Message& orientation, double largest = any_size);

}  // namespace vernier::ros
