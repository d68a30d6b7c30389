// Reads poses, cones and numbers from tables. Each reader throws InputError for a wrong value.
#pragma once

#include <string>
#include <vector>
#include <vernier/host/query.hpp>

#include "config/config_node.hpp"

namespace vernier::host {

/// Tells a pose from a table of joints, whose values are all numbers and may have any name.
bool is_pose_table(const ConfigNode& table);

/// These read the keys `position`, `quaternion` or `rpy`, and `link`. Each key may be absent.
std::optional<Vector3> read_position(const ConfigNode& table);
std::optional<Quaternion> read_orientation(const ConfigNode& table);
std::string read_link(const ConfigNode& table);

PoseGoal read_pose(const ConfigNode& table);
AxisCone read_cone(const ConfigNode& table);
/// Reads the items of a list or a table as finite numbers. `what` names the list in messages.
std::vector<double> read_numbers(const ConfigNode& list, const std::string& what);
double read_number(const ConfigNode& value);
const ConfigNode& required_entry(const ConfigNode& table, const std::string& owner,
                                 const char* key);

Vector3 read_vector(const ConfigNode& list);
/// Converts angles that were read from `list`. Throws InputError if they look like degrees.
Quaternion roll_pitch_yaw_in(const ConfigNode& list, const Vector3& angles);

}  // namespace vernier::host
