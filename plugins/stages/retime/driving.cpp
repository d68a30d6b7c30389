#include "stages/retime/driving.hpp"

#include <vernier/vehicle.hpp>

#include "common/motions/motions.hpp"
#include "common/steering/curve.hpp"
#include "stages/retime/ramps.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {
namespace {

/// One motion. Distances and speeds are along its arc, or in radians for a turn on the spot.
struct Drive {
  Drive(const State& first, const State& last, const Limits& limits)
      : from(first), to(last), direction(Chassis::direction(first, last)) {
    const double turn = to[2] - from[2];
    const double chord = std::hypot(to[0] - from[0], to[1] - from[1]);
    const double arc = std::abs(turn) > 1e-9 ? chord * turn / (2 * std::sin(turn / 2)) : chord;
    length = direction != 0 ? arc : std::abs(turn);
    if (length == 0) return;
    curvature = turn / length;
    const State unit{1.0 * std::abs(direction), 0, curvature};
    max_speed = limits.velocity.along(unit);
    // On an arc, the centripetal acceleration and that along the path each get this share of the
    // limit, so that together they keep to it.
    const double share = direction != 0 && std::abs(turn) > 1e-9 ? std::sqrt(0.5) : 1;
    max_acceleration = limits.acceleration.along(State{unit[0] / share, 0, curvature});
    if (share < 1)
      max_speed =
          std::min(max_speed, std::sqrt(limits.acceleration.along(State{curvature / share, 0, 0})));
  }

  bool runs_on_into(const Drive& next) const {
    return direction == next.direction && (direction != 0 || curvature * next.curvature > 0);
  }

  /// At a distance along it, with some speed and acceleration along it.
  Instant at(double distance, double speed, double acceleration) const {
    const State state = plane::along_arc(from, to, distance / length);
    const Point ahead{direction * std::cos(state[2]), direction * std::sin(state[2])};
    const double sideways = speed * speed * curvature;
    return {
        JointVector(state), JointVector(State{speed * ahead.x, speed * ahead.y, speed * curvature}),
        JointVector(State{acceleration * ahead.x - sideways * ahead.y,
                          acceleration * ahead.y + sideways * ahead.x, acceleration * curvature})};
  }

  State from;
  State to;
  int direction;
  double length = 0;
  /// The change of yaw for a unit of distance.
  double curvature = 0;
  double max_speed = 0;
  double max_acceleration = 0;
};

/// The greatest speed at the start of each drive, and at the end of the last.
std::vector<double> speeds_of(const std::vector<Drive>& drives) {
  std::vector<double> speeds(drives.size() + 1);
  for (std::size_t i = 1; i < drives.size(); ++i) {
    if (drives[i - 1].runs_on_into(drives[i]))
      speeds[i] = std::min(drives[i - 1].max_speed, drives[i].max_speed);
  }
  fit_speeds(
      drives.size(), [&](std::size_t i) -> double& { return speeds[i]; },
      [&](std::size_t i) { return drives[i].max_acceleration * drives[i].length; });
  return speeds;
}

}  // namespace

Path time_driving(const Path& path, const Limits& limits, double time_step) {
  const Waypoints points = waypoints_of(path);
  std::vector<Drive> drives;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (drives.emplace_back(points[i - 1], points[i], limits).length == 0) drives.pop_back();
  }
  const std::vector<double> speeds = speeds_of(drives);
  Path trajectory;
  double now = 0;
  for (std::size_t i = 0; i < drives.size(); ++i) {
    const Drive& drive = drives[i];
    for (const Ramp& ramp : ramps_along(drive.length, speeds[i], speeds[i + 1], drive.max_speed,
                                        drive.max_acceleration)) {
      const double count = std::ceil(ramp.duration / time_step);
      require_room(static_cast<double>(trajectory.size()) + count, now + ramp.duration,
                   "time_step");
      for (int k = 0; k < count; ++k) {
        const double time = ramp.duration * k / count;
        add_state(trajectory, now + time,
                  drive.at(ramp.distance_after(time), ramp.speed + ramp.acceleration * time,
                           ramp.acceleration));
      }
      now += ramp.duration;
    }
  }
  add_state(trajectory, now, rest_at(JointVector(points.back())));
  return trajectory;
}

}  // namespace vernier::retime
