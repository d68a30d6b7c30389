// What a MoveIt motion plan request asks for, beside its start and its goal.
#pragma once

#include <string>
#include <vector>
#include <vernier/pose_region.hpp>

namespace vernier::host {

/// A position or orientation constraint, before its names are looked up.
struct NamedRegion {
  std::string link;
  /// The region is given in this frame.
  std::string frame;
  PoseRegion region;
};

struct MoveItRequest {
  std::string file;
  /// May be empty.
  std::string group{};
  /// The whole `start_state` as YAML, for the scene to read.
  std::string start_state{};
  /// Whether that moves the robot's base or attaches objects.
  bool changes_scene = false;
  /// Shares of the limits; 0 where the request does not say.
  double velocity_scale = 0;
  double acceleration_scale = 0;
  /// For each of the query's `goals`. A goal that has any has no joint values.
  std::vector<std::vector<NamedRegion>> goal_regions{};
  std::vector<NamedRegion> path_regions{};
  /// The link that the query's `tool_speed` is for; empty for the tool.
  std::string speed_link{};
  /// About the parts of the file that are not honoured.
  std::vector<std::string> warnings{};
};

}  // namespace vernier::host
