// A vehicle's shortest curves, as the SDK's Steering.
#pragma once

#include <vernier/steering.hpp>

#include "lib/steering/shortest_curves.hpp"

namespace vernier::steering {

class VehicleSteering : public ChassisSteering {
 public:
  explicit VehicleSteering(const Chassis& chassis)
      : ChassisSteering(chassis), curves_(chassis), is_holonomic_(chassis.holonomic) {}

  Path connect(StateView from, StateView to) const override {
    Path path = path_from(to_pose(from));
    append_segments(path, curve(from, to), to_pose(to));
    return path;
  }

  double distance(StateView from, StateView to) const override {
    return curves_.cost(curve(from, to));
  }

  State interpolate(StateView from, StateView to, double fraction) const override {
    const Curve way = curve(from, to);
    auto pose = to_pose(from);
    double left = fraction * curves_.cost(way);
    for (const Segment& segment : way) {
      const double length = curves_.cost({&segment, 1});
      pose = segment.part(std::clamp(left / length, 0.0, 1.0)).end(pose);
      left -= length;
    }
    return {pose.position.x, pose.position.y, pose.yaw};
  }

  std::uint32_t flags() const override {
    if (is_holonomic_) return VERNIER_STEERING_HOLONOMIC;
    if (!curves_.reverses()) return 0;
    return VERNIER_STEERING_SYMMETRIC | (curves_.turns_on_the_spot() ? 0 : VERNIER_STEERING_METRIC);
  }

 private:
  Curve curve(StateView from, StateView to) const {
    return curves_.connect(to_pose(from), to_pose(to));
  }

  ShortestCurves curves_;
  bool is_holonomic_;
};

}  // namespace vernier::steering
