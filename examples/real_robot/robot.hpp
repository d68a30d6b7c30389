// Stands in for your robot's drivers. It drives among round pillars.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vernier/sensor.hpp>

class Robot {
 public:
  /// With ROS, copy the members of sensor_msgs/LaserScan, and take the pose from odometry.
  vernier::Scan scan() const {
    constexpr std::size_t rays = 720;
    vernier::Scan scan{.pose = pose_,
                       .angle_min = -std::numbers::pi,
                       .angle_increment = 2 * std::numbers::pi / rays,
                       .range_min = 0.05,
                       .range_max = 8,
                       .noise = 0.005};  // from the data sheet: 0.5% of the range
    for (std::size_t ray = 0; ray < rays; ++ray) scan.ranges.push_back(range(scan.bearing(ray)));
    return scan;
  }

  /// Drives straight there and turns to the heading. It may stop a few centimetres off.
  void drive_to(vernier::Pose waypoint) { pose_ = waypoint; }

 private:
  struct Pillar {
    double x, y, radius;
  };
  static constexpr std::array<Pillar, 3> pillars{{{3, 0, 0.8}, {3, 1.7, 0.7}, {5.5, -1, 0.5}}};

  float range(double bearing) const {
    double nearest = std::numeric_limits<double>::infinity();
    for (const auto [x, y, radius] : pillars) {
      const double ahead = (x - pose_.x) * std::cos(bearing) + (y - pose_.y) * std::sin(bearing);
      const double aside = (y - pose_.y) * std::cos(bearing) - (x - pose_.x) * std::sin(bearing);
      if (ahead < 0 || std::abs(aside) > radius) continue;
      nearest = std::min(nearest, ahead - std::sqrt(radius * radius - aside * aside));
    }
    return static_cast<float>(nearest);
  }

  vernier::Pose pose_{0, 0, 0};
};
