// A limit on how fast one link of an arm may move through the world.
#pragma once

#include <algorithm>
#include <vernier/geometry.hpp>
#include <vernier/rotation.hpp>
#include <vernier/trajectory.hpp>

#include "lib/kinematics/joint_limits.hpp"

namespace vernier::retime {

class ToolSpeed {
 public:
  /// Sets no limit.
  ToolSpeed() = default;
  /// The links must outlive it. `most` is in m/s, for the origin of the named link.
  ToolSpeed(const Assembly& links, const std::string& name, double most) : most_(most) {
    for (auto link = std::ranges::find(links.bodies, name, &Body::name); link != links.bodies.end();
         link = std::ranges::find(links.bodies, link->parent, &Body::name)) {
      chain_.push_back(&*link);
    }
  }

  bool is_limited() const { return !chain_.empty() && most_ < kinematics::unlimited; }

  /// Returns the largest multiple of a joint velocity that keeps to the limit at samples of a
  /// straight motion.
  double along(StateView velocity, const State& from, const State& to) const {
    const double fastest = chain_.empty() ? 0 : speed_range(velocity, from, to).second;
    return fastest > 0 ? most_ / fastest : kinematics::unlimited;
  }

  /// Returns the link's least and greatest speed at samples of a straight motion.
  std::pair<double, double> speed_range(StateView velocity, const State& from,
                                        const State& to) const {
    constexpr int samples = 8;
    std::pair<double, double> range{kinematics::unlimited, 0};
    for (int i = 0; i <= samples; ++i) {
      const double speed = speed_at(interpolate(from, to, static_cast<double>(i) / samples),
                                    velocity, [&](StateView state) { return position_at(state); });
      range = {std::min(range.first, speed), std::max(range.second, speed)};
    }
    return range;
  }

  /// Returns the share of its speed at which a trajectory keeps to the limit, measured as the host
  /// does.
  double allowed_share(const Path& trajectory) const {
    if (!is_limited()) return kinematics::unlimited;
    const double fastest =
        peak_speed(trajectory, [&](StateView state) { return position_at(state); });
    return fastest > 0 ? most_ / fastest : kinematics::unlimited;
  }

  Vector3 position_at(StateView state) const {
    Vector3 position{};
    for (const Body* link : chain_) position = link->relative_pose(state) * position;
    return position;
  }

 private:
  /// The chain runs from the link up to the root.
  std::vector<const Body*> chain_;
  double most_ = kinematics::unlimited;
};

}  // namespace vernier::retime
