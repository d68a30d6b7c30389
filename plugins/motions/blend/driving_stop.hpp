// Brings a vehicle that steers to rest, along the arc that it is on.
#pragma once

#include <vernier/blend.hpp>

#include "lib/steering/curve.hpp"

namespace vernier::blend {

/// Offers ever longer paths without times, which the host has its last stage time.
inline void offer_driving_stops(const Instant& start, const MotionLimits& limits,
                                const Blender::Offer& offer) {
  const steering::Pose pose = steering::to_pose(start.position);
  const double speed = plane::dot(to_point(start.velocity), plane::heading(pose.yaw));
  // Where there is no limit on acceleration, it is 1, as for `retime`.
  const auto seconds_to_stop = [&](std::size_t joint, double rate) {
    const double most = std::isinf(limits.most[1][joint]) ? 1 : limits.most[1][joint];
    return std::abs(rate) / most + most / limits.most[2][joint];
  };
  double seconds = speed != 0 ? seconds_to_stop(0, speed) : seconds_to_stop(2, start.velocity[2]);
  for (int i = 0; i < 14; ++i, seconds *= 1.25) {
    Path path = steering::path_from(pose);
    steering::append_segment(path,
                             steering::Segment{speed, start.velocity[2]}.part(0.501 * seconds));
    if (offer({path})) return;
  }
}

}  // namespace vernier::blend
