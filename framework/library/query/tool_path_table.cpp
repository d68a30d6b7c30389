#include "query/tool_path_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/rotation.hpp>

#include "config/checked_config.hpp"
#include "query/pose_table.hpp"

namespace vernier::host {
namespace {

/// Tells whether a row is a position and a vector of length 1.
bool has_normal(const ConfigNode& row) {
  return !row.is_table() && row.items.size() == 6 &&
         std::abs(std::hypot(row.items[3].number, row.items[4].number, row.items[5].number) - 1) <
             0.015;
}

PoseGoal read_row(const ConfigNode& row, bool are_normals) {
  const std::vector<double> n = read_numbers(row, "through");
  if (row.type != ConfigNode::Type::list || (n.size() != 3 && n.size() != 6 && n.size() != 7)) {
    row.refuse(fmt::format(
        "'through' must list poses, or rows of x, y and z, perhaps with a quaternion, a normal, or "
        "roll, pitch and yaw; not {:.60}",
        row.full_spelling()));
  }
  PoseGoal pose{Vector3{n[0], n[1], n[2]}};
  if (n.size() == 7) pose.quaternion = {n[3], n[4], n[5], n[6]};
  if (n.size() != 6) return pose;
  const Vector3 three{n[3], n[4], n[5]};
  if (are_normals) {
    // The tool points into the surface, and may spin.
    pose.free_axis = {0, 0, 1};
    pose.quaternion = quaternion_of(rotation_by(turn_between({0, 0, 1}, -1 / norm(three) * three)));
  } else {
    pose.quaternion = roll_pitch_yaw_in(row, three);
  }
  return pose;
}

std::vector<PoseGoal> read_poses(const ConfigNode& list) {
  if (list.type != ConfigNode::Type::list || list.items.empty())
    list.refuse("'through' must list one or more poses, or name a CSV file");
  const auto has_three = [](const ConfigNode& row) {
    return !row.is_table() && row.items.size() == 6;
  };
  const auto normals = std::ranges::count_if(list.items, has_normal);
  const bool are_normals = 2 * normals > std::ranges::count_if(list.items, has_three);
  for (const ConfigNode& row : list.items) {
    if (are_normals && has_three(row) && !has_normal(row)) {
      row.refuse(fmt::format(
          "most rows of 'through' end in a normal of length 1, but {:.80} does not; if they are "
          "roll, pitch and yaw, give them titles or write them as poses",
          row.full_spelling()));
    }
  }
  std::vector<PoseGoal> poses;
  poses.reserve(list.items.size());
  for (const ConfigNode& item : list.items)
    poses.push_back(item.is_table() ? read_pose(item) : read_row(item, are_normals));
  return poses;
}

std::string read_text(const ConfigNode& value) {
  if (value.type != ConfigNode::Type::text)
    value.refuse(fmt::format("'{}' must be text, not {}", value.key, value.spelling()));
  return value.text;
}

}  // namespace

ToolPath read_tool_path(const ConfigNode& through) {
  if (through.type == ConfigNode::Type::text) return {.file = through.path()};
  if (!through.is_table()) return {read_poses(through)};
  require_known_keys(
      through, "'through'",
      {"poses", "file", "unit", "frame", "position", "quaternion", "rpy", "link", "free_axis",
       "position_tolerance", "orientation_tolerance", "approach", "breaks"});
  ToolPath path{.position = read_position(through),
                .quaternion = read_orientation(through),
                .link = read_link(through)};
  const ConfigNode* poses = through.find("poses");
  const ConfigNode* file = through.find("file");
  if ((poses == nullptr) == (file == nullptr))
    through.refuse("as a table, 'through' needs either 'poses' or 'file'");
  if (poses != nullptr) path.poses = read_poses(*poses);
  if (file != nullptr && !read_text(*file).empty()) path.file = file->path();
  if (const ConfigNode* unit = through.find("unit")) path.unit = read_text(*unit);
  if (const ConfigNode* frame = through.find("frame")) path.frame = read_text(*frame);
  if (const ConfigNode* axis = through.find("free_axis")) path.free_axis = read_vector(*axis);
  if (const ConfigNode* most = through.find("position_tolerance"))
    path.position_tolerance = read_number(*most);
  if (const ConfigNode* most = through.find("orientation_tolerance"))
    path.orientation_tolerance = read_number(*most);
  if (const ConfigNode* approach = through.find("approach")) {
    if (approach->type != ConfigNode::Type::boolean)
      approach->refuse("'approach' must be true or false, not " + approach->spelling());
    path.approach = approach->number != 0;
  }
  if (const ConfigNode* breaks = through.find("breaks")) {
    const double count = read_number(*breaks);
    if (count < 0 || count > 1e9 || count != std::round(count))
      breaks->refuse("'breaks' must be a whole number from 0, not " + breaks->spelling());
    path.breaks = static_cast<std::size_t>(count);
  }
  return path;
}

}  // namespace vernier::host
