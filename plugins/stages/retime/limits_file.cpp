#include "stages/retime/limits_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lib/formats/ros/message.hpp"

namespace vernier::retime {
namespace {

using kinematics::JointLimits;
using ros::Message;

/// A ROS 2 parameter file nests the limits under a node's name and some more tables.
Message limits_holder(const Message& file) {
  if (!file.is_table()) file.refuse("a joint limits file needs the table 'joint_limits'");
  if (file["joint_limits"].is_table()) return file;
  const std::vector<Message> entries = file.entries();
  if (entries.size() != 1) file.refuse("a joint limits file needs the table 'joint_limits'");
  return limits_holder(entries.front());
}

/// As in MoveIt, a maximum counts unless its flag says that there is none.
bool is_limited(const Message& entry, const std::string& quantity) {
  const Message flag = entry["has_" + quantity + "_limits"];
  return !entry["max_" + quantity].empty() && (flag.empty() || flag.boolean());
}

double positive(const Message& field) {
  if (field.number() <= 0) field.refuse("it must be above zero");
  return field.number();
}

void check_entry(const Message& entry) {
  // Effort, the gains and wrapping are for controllers.
  entry.expect_fields({"has_position_limits", "min_position", "max_position", "has_velocity_limits",
                       "max_velocity", "has_acceleration_limits", "max_acceleration",
                       "has_deceleration_limits", "max_deceleration", "has_jerk_limits", "max_jerk",
                       "has_effort_limits", "max_effort", "angle_wraparound", "has_soft_limits",
                       "soft_lower_limit", "soft_upper_limit", "k_position", "k_velocity"});
}

JointLimits read_entry(const Message& entry) {
  JointLimits read;
  // MoveIt never looks at has_position_limits.
  if (!entry["min_position"].empty()) read.lower = entry["min_position"].number();
  if (!entry["max_position"].empty()) read.upper = entry["max_position"].number();
  if (is_limited(entry, "velocity")) read.velocity = positive(entry["max_velocity"]);
  if (is_limited(entry, "acceleration")) read.acceleration = positive(entry["max_acceleration"]);
  if (const Message flag = entry["has_acceleration_limits"];
      !flag.empty() && flag.boolean() && entry["max_acceleration"].empty()) {
    entry.refuse("max_acceleration is missing");
  }
  // Pilz's planner writes it as a negative number.
  if (is_limited(entry, "deceleration") && entry["max_deceleration"].number() != 0) {
    read.tighten({.acceleration = std::abs(entry["max_deceleration"].number())});
  }
  if (is_limited(entry, "jerk") && entry["max_jerk"].number() > 0) {
    read.jerk = entry["max_jerk"].number();
  } else if (const Message flag = entry["has_jerk_limits"];
             flag.empty() ? is_limited(entry, "jerk") : flag.boolean()) {
    entry.warn("max_jerk is missing or not above zero, so this joint's jerk is not limited");
  }
  if (const Message soft = entry["has_soft_limits"]; !soft.empty() && soft.boolean()) {
    soft.warn("soft limits in this file are not applied; give min_position and max_position");
  }
  return read;
}

void add_entry(const Message& entry, JointLimits read, const Joint& joint, JointLimits& total) {
  if (joint.wraps && (std::isfinite(read.lower) || std::isfinite(read.upper))) {
    entry.warn("position limits are ignored for a continuous joint, as in MoveIt");
    read = {.velocity = read.velocity, .acceleration = read.acceleration, .jerk = read.jerk};
  }
  total.tighten(read);
  if (std::max(total.lower, joint.lower) > std::min(total.upper, joint.upper)) {
    entry.refuse(fmt::format("its position limits leave '{}' nothing of the range {} to {}",
                             joint.name, joint.lower, joint.upper));
  }
}

double default_share(const Message& factor) {
  return factor.empty() ? 1 : std::min(positive(factor), 1.0);
}

}  // namespace

LimitsFile read_limits_file(const std::string& path, const Setup& setup) {
  const Message holder = limits_holder(Message::read(path, setup.files(), setup.context()));
  holder.expect_fields(
      {"joint_limits", "default_velocity_scaling_factor", "default_acceleration_scaling_factor"});
  const Message table = holder["joint_limits"];
  const Space space = setup.space();
  const auto geometry = setup.robot().find<Geometry>();
  const std::vector<Body> links = geometry ? geometry->assembly().bodies : std::vector<Body>();

  LimitsFile file{std::vector<JointLimits>(space.dimension()),
                  default_share(holder["default_velocity_scaling_factor"]),
                  default_share(holder["default_acceleration_scaling_factor"])};
  std::vector<std::string> strangers;
  const std::vector<Message> entries = table.entries();
  for (const Message& entry : entries) {
    if (entry.is_table()) check_entry(entry);
    const auto own = std::ranges::find(space.joints, entry.name(), &Joint::name);
    const auto link = std::ranges::find(links, entry.name(), &Body::joint);
    if (setup.has("effort_scale") && link != links.end() && is_limited(entry, "effort") &&
        entry["max_effort"].number() < link->effort)
      entry.warn("max_effort is lower than the URDF's effort, and only the URDF's is applied");
    if (own != space.joints.end()) {
      add_entry(entry, read_entry(entry), *own, file.joints[own - space.joints.begin()]);
    } else if (link == links.end()) {
      strangers.push_back(entry.name());
    } else if (link->variable >= 0) {
      add_entry(entry, read_entry(entry).on_leader(link->multiplier, link->offset),
                space.joints[link->variable], file.joints[link->variable]);
    }
  }
  if (strangers.size() == entries.size()) table.refuse("it names none of the robot's joints");
  if (!strangers.empty()) {
    table.warn(fmt::format("the robot has no joint named {}", fmt::join(strangers, ", ")));
  }
  for (const Joint& joint : space.joints) {
    if (!table[joint.name].empty()) continue;
    table.warn(fmt::format(
        "there is no entry for '{}', so it keeps the robot's velocity limit, "
        "and its acceleration is {}",
        joint.name, setup.has("max_acceleration") ? "the config's" : "assumed to be 1"));
  }
  return file;
}

}  // namespace vernier::retime
