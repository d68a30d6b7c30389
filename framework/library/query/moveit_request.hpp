// What a MoveIt motion plan request asks for, beside its start and its goal.
#pragma once

#include <string>
#include <vector>

namespace vernier::host {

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
  /// About the parts of the file that are not honoured.
  std::vector<std::string> warnings{};
};

}  // namespace vernier::host
