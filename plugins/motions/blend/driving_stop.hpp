// Brings a vehicle that steers to rest, along the arc that it is on.
#pragma once

#include <vernier/blend.hpp>

#include "lib/steering/bending.hpp"

namespace vernier::blend {

/// Offers paths without times, which the host has its last stage time. The first keep to the
/// present arc, and the later ones steer ever farther from it.
inline void offer_driving_stops(const Instant& start, const Chassis& chassis,
                                const MotionLimits& limits, const Blender::Offer& offer,
                                Context context) {
  const steering::Pose pose = steering::to_pose(start.position);
  const double speed = plane::dot(to_point(start.velocity), plane::heading(pose.yaw));
  // Where there is no limit on acceleration, it is 1, as for `retime`.
  const auto seconds_to_stop = [&](std::size_t joint, double rate) {
    const double most = std::isinf(limits.most[1][joint]) ? 1 : limits.most[1][joint];
    return std::abs(rate) / most + most / limits.most[2][joint];
  };
  const double least =
      speed != 0 ? seconds_to_stop(0, speed) : seconds_to_stop(2, start.velocity[2]);
  const double most_turning = std::abs(speed) * steering::tightest_curvature(chassis);
  for (const double swerve : {0.0, 0.1, -0.1, 0.3, -0.3, 1.0, -1.0}) {
    const double yaw_rate = swerve == 0 ? start.velocity[2]
                                        : std::clamp(start.velocity[2] + swerve * most_turning,
                                                     -most_turning, most_turning);
    for (int i = 0; i < 24 && (swerve == 0 || speed != 0); ++i) {
      context.throw_if_stopped();
      Path path = steering::path_from(pose);
      steering::append_segment(
          path, steering::Segment{speed, yaw_rate}.part(0.501 * least * std::pow(1.2, i)));
      if (offer({path})) return;
    }
  }
}

}  // namespace vernier::blend
