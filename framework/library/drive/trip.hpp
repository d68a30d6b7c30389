// The simulated robot on one trip through the true world.
#pragma once

#include <cstdint>
#include <vernier/sensor.hpp>

#include "world/world.hpp"

namespace vernier::host {

/// The body that a planner steers: it scans, moves, and keeps its route.
class Trip {
 public:
  /// The route is written to `route` as it is driven. `trace` may be null.
  Trip(const World& truth, const Instance& sensor, const Endpoints& ends, std::int64_t max_steps,
       CallContext& call, Path& route, Trace* trace);

  Point position() const { return {pose_.x, pose_.y}; }
  Pose pose() const { return pose_; }
  const World& truth() const { return truth_; }
  Point goal() const { return goal_; }
  bool arrived() const { return position() == goal_; }

  /// Takes the next step's scan. Throws when the trip is cancelled or out of steps.
  Scan scan();
  /// Whether the straight way there is free in the true world.
  bool can_reach(Point point) const;
  /// Moves straight there, and faces the way that it went.
  void move_to(Point point);
  void turn_to(double heading);
  /// Keeps this instant for the time slider, with the plan from state `next` on. Returns null
  /// if the instant is left out.
  Trace::Moment* remember(const Scan& scan, const Path& plan, std::size_t next);

 private:
  const World& truth_;
  const Instance& sensor_instance_;
  std::shared_ptr<Sensor> sensor_;
  Point goal_;
  std::int64_t max_steps_;
  CallContext& call_;
  Path& route_;
  Trace* trace_;
  Pose pose_;
  double straight_distance_;
  double travelled_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t moment_stride_ = 1;
};

/// How far a ray saw free space, by the rules of ROS LaserScan; nothing when it has no reading.
std::optional<double> seen_range(const Scan& scan, std::size_t ray);

}  // namespace vernier::host
