// What a query's `request` asks for, beside its start and its goal. A reader of query files fills
// it in through JSON, whose keys are in docs/interfaces.md.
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
  /// The group of joints to plan for. It may be empty.
  std::string group{};
  /// The text of the start state, which the host passes to the scene unread.
  std::string start_state{};
  /// Whether the start state moves the robot's base or attaches objects.
  bool changes_scene = false;
  /// The shares of the joints' limits to use, or 0 where the request does not say.
  double velocity_scale = 0;
  double acceleration_scale = 0;
  /// The regions of each of the query's `goals`. A goal that has regions has no joint values.
  std::vector<std::vector<NamedRegion>> goal_regions{};
  std::vector<NamedRegion> path_regions{};
  /// The link that the query's `tool_speed` is for; empty for the tool.
  std::string speed_link{};
  /// The reader's warnings about the file.
  std::vector<std::string> warnings{};
};

}  // namespace vernier::host
