// Rechecks a trajectory along a tool path with separate kinematics and a model of the controller.
#pragma once

#include <algorithm>
#include <numbers>
#include <vernier/rotation.hpp>

#include "arm/reference_arm.hpp"
#include "support/controller.hpp"

namespace vernier::test {

/// A SeamPoint is a place for the tool, and the direction of its z axis there.
struct SeamPoint {
  Vector3 position;
  Vector3 axis;
};
using Seam = std::vector<SeamPoint>;

inline host::PoseGoal pose_of(const SeamPoint& point) {
  return {.position = point.position,
          .quaternion = quaternion_of(rotation_by(turn_between({0, 0, 1}, point.axis))),
          .free_axis = Vector3{0, 0, 1}};
}

inline host::ToolPath tool_path_of(const Seam& seam) {
  host::ToolPath path;
  for (const SeamPoint& point : seam) path.poses.push_back(pose_of(point));
  return path;
}

/// Returns a closed circle about a vertical axis, with the tool leaning in by `lean` radians.
inline Seam round_seam(const Vector3& centre, double radius, double lean, int points,
                       double first_bearing = 0) {
  Seam seam;
  for (int i = 0; i < points; ++i) {
    const double bearing = first_bearing + 2 * std::numbers::pi * i / (points - 1);
    const Vector3 out{std::cos(bearing), std::sin(bearing), 0};
    seam.push_back({centre + radius * out, Vector3{0, 0, -std::cos(lean)} - std::sin(lean) * out});
  }
  return seam;
}

/// Distances are in metres, angles in radians, and speeds in m/s.
struct SeamVerdict {
  double length = 0;
  double most_distance = 0;
  double most_tilt = 0;
  /// This tells whether the tool has passed all the seam's lines in order.
  bool is_whole = false;
  double seconds = 0;
  /// These leave out the first and the last half second.
  double least_speed = no_limit;
  double most_speed = 0;
};

/// Judges the states of a trajectory from `first` to `last`.
inline SeamVerdict judge_seam(const Seam& seam, const ReferenceArm& arm, const std::string& tool,
                              const Path& trajectory, std::size_t first, std::size_t last) {
  constexpr int per_step = 4;
  const Path played = Controller(trajectory).states(per_step);
  const std::vector<double>& times = trajectory.times;
  SeamVerdict verdict{.seconds = times[last] - times[first]};
  for (std::size_t i = 1; i < seam.size(); ++i)
    verdict.length += norm(seam[i].position - seam[i - 1].position);
  std::size_t line = 0;
  Vector3 before{};
  for (std::size_t i = first * per_step; i <= last * per_step; ++i) {
    const Vector3 place = arm.pose(tool, played[i]).position;
    const auto share_of = [&](std::size_t k) {
      const Vector3 along = seam[k + 1].position - seam[k].position;
      return std::clamp(dot(place - seam[k].position, along) / dot(along, along), 0.0, 1.0);
    };
    const auto distance_to = [&](std::size_t k) {
      return norm(place - seam[k].position -
                  share_of(k) * (seam[k + 1].position - seam[k].position));
    };
    while (line + 2 < seam.size() && share_of(line) > 0.5 &&
           distance_to(line + 1) <= distance_to(line))
      ++line;
    const Vector3 axis = seam[line].axis + share_of(line) * (seam[line + 1].axis - seam[line].axis);
    verdict.most_distance = std::max(verdict.most_distance, distance_to(line));
    verdict.most_tilt = std::max(verdict.most_tilt,
                                 arm.tilt({{0, 0, 1}, 1 / norm(axis) * axis, 0, tool}, played[i]));
    const std::size_t step = (std::max<std::size_t>(i, 1) - 1) / per_step;
    if (times[step] > times[first] + 0.5 && times[step + 1] < times[last] - 0.5) {
      const double speed = norm(place - before) * per_step / (times[step + 1] - times[step]);
      verdict.least_speed = std::min(verdict.least_speed, speed);
      verdict.most_speed = std::max(verdict.most_speed, speed);
    }
    before = place;
  }
  verdict.is_whole = line + 2 == seam.size() && norm(before - seam.back().position) < 1e-3;
  return verdict;
}

}  // namespace vernier::test
