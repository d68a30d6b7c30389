// The robots and the seeded pick-and-place jobs of the experiments on jobs.
#pragma once

#include <random>

#include "arm/job_judge.hpp"

namespace vernier::test {

/// A JobRobot is a real arm on a floor at z = 0. Its lengths are in metres.
struct JobRobot {
  /// `name` is "ur10e", "panda" or "irb4400".
  explicit JobRobot(const std::string& name);

  /// Returns the cell with these [[map.object]] tables, `lazy_grid`, `shortcut` and `retime`.
  /// `between` is put before the table of `retime`, and `timing` holds more keys for it.
  JobCell cell(const std::string& objects, const std::string& between = "",
               const std::string& timing = "") const;
  /// Returns the pose with the tool pointing down, turned by `yaw` about the vertical.
  host::PoseGoals pointing_down(const Vector3& position, double yaw) const;

  std::string urdf;
  /// This is the config's [robot] table.
  std::string table;
  std::string tool;
  std::string base;
  /// The tool points along its own x axis if this is true, and otherwise along its z axis.
  bool points_along_x = false;
  bool has_fingers = false;
  /// In this state the tool points down, in front of the base.
  State home;
  /// The limits on acceleration are in rad/s^2.
  State acceleration;
  /// Boxes stand between these distances from the base.
  double nearest = 0;
  double farthest = 0;
  Vector3 box{};
  /// At a grasp, the tool's origin is this far above the floor.
  double grasp_height = 0;
  /// This is about the radius of the hand and wrist.
  double hand_radius = 0;
  Space space;
};

/// A PickAndPlace has six steps: approach, descend, attach and lift, carry, descend, detach and
/// retreat. If a free step has two goals, they differ by a half turn, which leaves the box the
/// same.
struct PickAndPlace {
  JobCell cell;
  host::Query job;
};

/// Some posture is free at each grasp, but the job need not have a solution. Jobs with even seeds
/// have two grasps.
PickAndPlace pick_and_place(const JobRobot& robot, int seed);

/// A LowCarry is one free motion with a box, between two low places with posts and a wall in the
/// way.
struct LowCarry {
  /// These are the [[map.object]] tables.
  std::string objects;
  host::Query query;
};

/// The box has a mass in kg. At both ends the robot and the box have `room` metres all round.
LowCarry carry_between_posts(const JobRobot& robot, int seed, double mass, double room);

/// Plans each step as a query of its own, without blends. Returns the first failure, or else the
/// trajectories joined as a job's result.
host::Result plan_singly(host::Pipeline& pipeline, const host::Query& job);

inline double between(double low, double high, std::mt19937& random) {
  return std::lerp(low, high, std::ldexp(random(), -32));
}

/// Returns the duration of a solved result, in seconds.
inline double cycle_time(const host::Result& result) { return result.path.times.back(); }

bool is_free(host::Pipeline& pipeline, const State& state);

}  // namespace vernier::test
