#include "query/pose_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/rotation.hpp>

#include "config/checked_config.hpp"
#include "text/angles.hpp"

namespace vernier::host {
namespace {

/// `form` spells the list, as in "[x, y, z]".
template <std::size_t Count>
std::array<double, Count> read_array(const ConfigNode& list, const char* form) {
  if (list.type != ConfigNode::Type::list || list.items.size() != Count) {
    list.refuse(fmt::format("'{}' must be {}, not {:.60}", list.key, form, list.full_spelling()));
  }
  std::array<double, Count> values{};
  std::ranges::copy(read_numbers(list, list.key), values.begin());
  return values;
}

}  // namespace

Vector3 read_vector(const ConfigNode& list) { return read_array<3>(list, "[x, y, z]"); }

Quaternion roll_pitch_yaw_in(const ConfigNode& list, const Vector3& angles) {
  if (look_like_degrees(angles)) {
    list.refuse((list.key.empty() ? "the row " + list.full_spelling() : "'rpy'") +
                " looks like degrees, and must be radians from -2 pi to 2 pi");
  }
  return quaternion_of(Transform::roll_pitch_yaw(angles));
}

std::optional<Vector3> read_position(const ConfigNode& table) {
  const ConfigNode* position = table.find("position");
  return position != nullptr ? std::optional(read_vector(*position)) : std::nullopt;
}

std::optional<Quaternion> read_orientation(const ConfigNode& table) {
  const ConfigNode* quaternion = table.find("quaternion");
  const ConfigNode* angles = table.find("rpy");
  if (quaternion != nullptr && angles != nullptr)
    angles->refuse("give 'quaternion' or 'rpy', not both");
  if (quaternion != nullptr) return read_array<4>(*quaternion, "[x, y, z, w]");
  if (angles == nullptr) return std::nullopt;
  return roll_pitch_yaw_in(*angles, read_array<3>(*angles, "[roll, pitch, yaw]"));
}

std::string read_link(const ConfigNode& table) {
  const ConfigNode* link = table.find("link");
  if (link == nullptr) return "";
  if (link->type != ConfigNode::Type::text)
    link->refuse("'link' must be a link's name, not " + link->spelling());
  return link->text;
}

std::vector<double> read_numbers(const ConfigNode& list, const std::string& what) {
  std::vector<double> numbers;
  for (const ConfigNode& item : list.items) {
    if (!item.is_number() || !std::isfinite(item.number)) {
      item.refuse(fmt::format("'{}' must hold finite numbers, not {}", what, item.spelling()));
    }
    numbers.push_back(item.number);
  }
  return numbers;
}

double read_number(const ConfigNode& value) {
  if (!value.is_number() || !std::isfinite(value.number)) {
    value.refuse(fmt::format("'{}' must be a finite number, not {}", value.key, value.spelling()));
  }
  return value.number;
}

const ConfigNode& required_entry(const ConfigNode& table, const std::string& owner,
                                 const char* key) {
  const ConfigNode* entry = table.find(key);
  if (entry == nullptr) table.refuse(fmt::format("{} needs '{}'", owner, key));
  return *entry;
}

bool is_pose_table(const ConfigNode& table) {
  return table.is_table() && std::ranges::any_of(table.items, [](const ConfigNode& entry) {
           const bool is_pose_key = entry.key == "link" || entry.key == "position" ||
                                    entry.key == "quaternion" || entry.key == "rpy";
           return entry.type == ConfigNode::Type::list || (is_pose_key && !entry.is_number());
         });
}

PoseGoal read_pose(const ConfigNode& table) {
  if (const ConfigNode* as_in_ros = table.find("orientation")) {
    as_in_ros->refuse(
        "a pose has no key 'orientation'; give 'quaternion' as [x, y, z, w], or 'rpy'");
  }
  require_known_keys(table, "a pose",
                     {"position", "quaternion", "rpy", "link", "position_tolerance",
                      "orientation_tolerance", "free_axis"});
  PoseGoal pose{read_position(table), read_orientation(table), read_link(table)};
  if (const ConfigNode* most = table.find("position_tolerance"))
    pose.position_tolerance = read_number(*most);
  if (const ConfigNode* most = table.find("orientation_tolerance"))
    pose.orientation_tolerance = read_number(*most);
  if (const ConfigNode* axis = table.find("free_axis")) pose.free_axis = read_vector(*axis);
  return pose;
}

AxisCone read_cone(const ConfigNode& table) {
  require_known_keys(table, "'keep'", {"axis", "along", "within", "link"});
  return {read_vector(required_entry(table, "'keep'", "axis")),
          read_vector(required_entry(table, "'keep'", "along")),
          read_number(required_entry(table, "'keep'", "within")), read_link(table)};
}

}  // namespace vernier::host
