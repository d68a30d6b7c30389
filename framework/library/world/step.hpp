// A query in the terms of its world: names looked up, numbers checked, and frames resolved.
#pragma once

#include <vernier/host/query.hpp>
#include <vernier/motion.hpp>

namespace vernier::host {

/// The motion of a query that names none.
inline constexpr const char* default_motion = "free";
/// Returns the name of the motion that a query asks for, or that its keys imply.
inline std::string motion_named_by(const Query& query) {
  if (!query.motion.empty()) return query.motion;
  return query.linear    ? "linear"
         : query.through ? "follow"
         : query.via     ? "circular"
                         : default_motion;
}
/// The motion that `robot.escape` puts before a step. No query can name it.
inline constexpr const char* escape_motion = "escape";
/// The motion that joins two steps for `blend`. No query can name it either.
inline constexpr const char* blend_motion = "blend";

/// What a query asks of its trajectory, beyond the limits of the robot and the stages.
struct SpeedLimits {
  struct OfLink {
    std::size_t link;
    /// The speed of the link's origin, in m/s.
    double speed;
  };

  /// Shares of the velocity and acceleration limits. Each is 0 if the query does not give it.
  double velocity_scale = 0;
  double acceleration_scale = 0;
  std::vector<OfLink> links{};
};

/// The start is empty if the query gives none. A goal's wrapping joints are on the turn nearest to
/// the start, and the narrowest of the kept regions comes first.
struct Step : MotionRequest {
  std::string motion = default_motion;
  SpeedLimits speeds{};
  /// This is the time limit of the planner and the stages, in seconds.
  double time_limit = unbounded;
  /// A better result is sought for so many seconds after the first.
  double improve_for = 0;
  /// A leg of a job may yet be dropped, improved or blended.
  bool is_leg = false;
  /// Both are empty for a robot that starts at rest.
  State start_velocity{};
  State start_acceleration{};

  /// Tells whether the step is a free motion to one place, whatever the heading and the tolerance.
  bool has_one_place() const {
    return goals.size() == 1 && goals[0].poses.empty() && kept.empty() && motion == default_motion;
  }
  /// Tells whether a planner can do the step by itself: it asks only for a path between two states.
  bool is_plain() const {
    return has_one_place() && !goals[0].takes_any_heading && tolerance + yaw_tolerance == 0;
  }
};

}  // namespace vernier::host
