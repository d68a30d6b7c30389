// A query in the terms of its world: names looked up, numbers checked, and frames resolved.
#pragma once

#include <vector>

#include "pose/pose_region.hpp"

namespace vernier::host {

/// It has a state or poses, and never both.
struct TaskGoal {
  /// Each wrapping joint is on the turn nearest the start.
  State state{};
  /// Each for another link.
  std::vector<PoseRegion> poses{};
  /// For a vehicle: whether the state gives only the place, with a yaw that is worth trying first.
  bool takes_any_heading = false;
};

struct SpeedLimit {
  std::size_t link;
  /// Of the link's origin, in m/s.
  double speed;
};

struct Task {
  /// Empty when the query gives none.
  State start;
  /// Any one of them will do. There is at least one.
  std::vector<TaskGoal> goals{};
  bool is_linear = false;
  /// Regions that links must not leave, the narrowest first.
  std::vector<PoseRegion> kept{};
  std::vector<SpeedLimit> speed_limits{};
  /// How far from a goal the path may end, if it cannot end there.
  double tolerance = 0;

  /// Whether it asks only for a path between two states.
  bool is_plain() const {
    return goals.size() == 1 && goals.front().poses.empty() && !goals.front().takes_any_heading &&
           !is_linear && kept.empty();
  }
};

}  // namespace vernier::host
