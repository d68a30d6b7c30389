// Where the curvature changes by dk at the speed v, the rate of yaw would have to jump by v dk. The
// state at that junction has the mean of the two rates instead, and so differs from each by
// e = v dk / 2. On a neighbouring step of h seconds, with such an error at both of its ends, the
// cubic then adds at most 2 e / 3 to the rate of yaw and 6 e / h to its acceleration, and turns the
// vehicle by up to e h / 4 from the path's heading. The speed at each junction keeps these small.
#include "stages/retime/driving.hpp"

#include "lib/base/cancel_check.hpp"
#include "lib/steering/curve.hpp"
#include "stages/retime/ramps.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {
namespace {

/// One motion. Distances and speeds are along its arc, or in radians for a turn on the spot.
struct Drive {
  Drive(const State& first, const State& last)
      : from(first), to(last), direction(Chassis::direction(first, last)) {
    const double turn = to[yaw] - from[yaw];
    length = std::abs(direction != 0 ? steering::segment_of(from, to).length : turn);
    if (length > 0) curvature = turn / length;
  }

  /// Sets its greatest speed and acceleration. A vehicle that brakes from its start may still have
  /// the speed `entry` here.
  void fit_to(const Limits& limits, const Spacing& spacing, double turning_share, double entry) {
    const State unit{1.0 * std::abs(direction), 0, curvature / turning_share};
    max_speed = std::min(limits.velocity.along(unit), length / spacing.shortest);
    // On an arc, the centripetal acceleration and that along the path each get this share of the
    // limit. Together they then keep to it, with a little to spare for the cubic.
    const double share = direction != 0 && std::abs(curvature * length) > 1e-9 ? 0.7 : 1;
    max_acceleration = limits.acceleration.along(State{unit[0] / share, 0, curvature});
    if (share == 1) return;
    max_speed = std::min(
        max_speed,
        std::sqrt(limits.acceleration.along(State{curvature / (share * turning_share), 0, 0})));
    // Replanning bends straight lines a little, which must not cost them much of their braking.
    if (turning_share == 1) return;
    const double square = std::max(max_speed * max_speed / turning_share, entry * entry);
    const double across =
        std::min(limits.acceleration.time_for(State{square * curvature, 0, 0}), 0.98);
    max_acceleration =
        limits.acceleration.along(State{1 / std::sqrt(0.98 - across * across), 0, curvature});
  }

  bool runs_on_into(const Drive& next) const {
    return direction == next.direction && (direction != 0 || curvature * next.curvature > 0);
  }

  /// At a distance along it, with some speed and acceleration along it.
  Instant at(double distance, double speed, double acceleration) const {
    const State state = steering::along_arc(from, to, distance / length);
    const Point ahead{direction * std::cos(state[yaw]), direction * std::sin(state[yaw])};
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

class DriveTimer {
 public:
  /// There must be a drive or more, each of some length.
  DriveTimer(std::vector<Drive> drives, const Limits& limits, double steering, double entry)
      : drives_(std::move(drives)),
        limits_(limits),
        steering_(steering),
        entry_(entry),
        caps_(drives_.size() + 1) {
    for (std::size_t i = 1; i < drives_.size(); ++i)
      caps_[i] = drives_[i - 1].runs_on_into(drives_[i]) ? kinematics::unlimited : 0;
  }

  Path sample(const Spacing& spacing, Context context) {
    base::CancelCheck cancel(context);
    const double shortest_ramp = std::min(spacing.longest, 0.1) / 2;
    speeds_ = fit_junctions(spacing, shortest_ramp);
    Path trajectory;
    drive_of_step_.clear();
    double now = 0;
    for (std::size_t i = 0; i < drives_.size(); ++i) {
      const Drive& drive = drives_[i];
      const std::size_t junction = trajectory.size();
      for (const Ramp& ramp :
           long_ramps_along(drive.length, speeds_[i], speeds_[i + 1], drive.max_speed,
                            drive.max_acceleration, shortest_ramp)) {
        const double count = std::ceil(ramp.duration / spacing.longest);
        require_room(static_cast<double>(trajectory.size()) + count, now + ramp.duration,
                     "time_step");
        for (int k = 0; k < count; ++k) {
          cancel.step();
          const double time = ramp.duration * k / count;
          add_state(trajectory, now + time,
                    drive.at(ramp.distance_after(time), ramp.speed + ramp.acceleration * time,
                             ramp.acceleration));
        }
        now += ramp.duration;
      }
      if (i > 0) {
        trajectory.velocities[3 * junction + yaw] =
            speeds_[i] * (drives_[i - 1].curvature + drive.curvature) / 2;
      }
      drive_of_step_.resize(trajectory.size(), i);
    }
    add_state(trajectory, now, rest_at(JointVector(drives_.back().to)));
    return trajectory;
  }

  /// For a step of the last trajectory that is not free: slows the vehicle at both ends of that
  /// drive, where the curvature changes, and in the end stops it. The cubics then follow the arc
  /// that was proved. Returns false if there is nothing left to slow.
  bool slow_around(std::size_t step) {
    // In units of length a second.
    constexpr double crawl = 0.05;
    bool has_changed = false;
    for (const std::size_t i : {drive_of_step_[step], drive_of_step_[step] + 1}) {
      if (!is_bend(i)) continue;
      // A vehicle that is braking from its start may have been faster than the cap.
      const double speed = std::min(speeds_[i], caps_[i]);
      caps_[i] = speed > crawl ? speed / 2 : 0;
      has_changed = true;
    }
    return has_changed;
  }

 private:
  /// It is 0 at a stop.
  double curvature_change(std::size_t junction) const {
    return caps_[junction] == 0
               ? 0
               : std::abs(drives_[junction].curvature - drives_[junction - 1].curvature);
  }
  /// Whether the curvature changes there by more than rounding, while the vehicle moves.
  bool is_bend(std::size_t junction) const { return curvature_change(junction) > 1e-6; }

  /// Returns the speed at the start of each drive, and at the end of the last. Leaves each drive
  /// with the part of the limits on yaw that its junctions do not use.
  std::vector<double> fit_junctions(const Spacing& spacing, double shortest_ramp) {
    // In radians.
    constexpr double most_turned = 0.025;
    const double yaw_rate = limits_.velocity.most[yaw];
    std::vector<double> shortest_steps;
    double entry = entry_;
    for (Drive& drive : drives_) {
      drive.fit_to(limits_, spacing, entry_ > 0 ? spare_share : 1, entry);
      entry = std::sqrt(std::max(entry * entry - 2 * drive.max_acceleration * drive.length, 0.0));
      shortest_steps.push_back(std::min(shortest_ramp, drive.length / drive.max_speed));
    }
    std::vector<double> speeds(caps_.size());
    for (std::size_t i = 1; i < drives_.size(); ++i) {
      // A junction may use half of each limit.
      const double step = std::min(shortest_steps[i - 1], shortest_steps[i]);
      const double most_error =
          std::min({0.75 * yaw_rate, steering_ * step / 12, 4 * most_turned / spacing.longest});
      speeds[i] = std::min({caps_[i], drives_[i - 1].max_speed, drives_[i].max_speed,
                            2 * most_error / curvature_change(i)});
    }
    for (std::size_t i = 0; i < drives_.size(); ++i) {
      const double error =
          std::max(speeds[i] * curvature_change(i), speeds[i + 1] * curvature_change(i + 1)) / 2;
      Drive& drive = drives_[i];
      const double bend = std::abs(drive.curvature);
      drive.max_speed = std::min(drive.max_speed, (yaw_rate - 2 * error / 3) / bend);
      drive.max_acceleration =
          std::min(drive.max_acceleration, (steering_ - 6 * error / shortest_steps[i]) / bend);
    }
    for (std::size_t i = 1; i < drives_.size(); ++i)
      speeds[i] = std::min({speeds[i], drives_[i - 1].max_speed, drives_[i].max_speed});
    if (entry_ > 0) {
      if (std::vector<double> rolling = roll_through(speeds); !rolling.empty()) return rolling;
      entry_ = 0;
      return fit_junctions(spacing, shortest_ramp);
    }
    fit_speeds(
        drives_.size(), [&](std::size_t i) -> double& { return speeds[i]; },
        [&](std::size_t i) { return drives_[i].max_acceleration * drives_[i].length; });
    return speeds;
  }

  /// Returns the speeds from `entry_` on, under the greatest at each junction, or none.
  std::vector<double> roll_through(const std::vector<double>& greatest) {
    std::vector<Stretch> stretches;
    for (std::size_t i = 0; i < drives_.size(); ++i) {
      const Drive& drive = drives_[i];
      stretches.push_back({drive.length, drive.max_speed, drive.max_acceleration});
      stretches.push_back({0, greatest[i + 1], 0});
    }
    const std::vector<double> all = speeds_from(entry_, stretches, spare_share);
    std::vector<double> speeds;
    for (std::size_t i = 0; i < all.size(); i += 2) {
      speeds.push_back(all[i]);
      if (i < stretches.size()) drives_[i / 2].max_speed = stretches[i].top_speed;
    }
    return speeds;
  }

  std::vector<Drive> drives_;
  const Limits& limits_;
  double steering_;
  /// This is the speed at the start. It becomes 0 if the vehicle cannot brake in time from it.
  double entry_;
  /// The greatest speed at the start of each drive and at the end of the last, which is 0 at a
  /// stop.
  std::vector<double> caps_;
  /// The speeds at those places in the last trajectory.
  std::vector<double> speeds_;
  /// For each step of the last trajectory, the drive that it is part of.
  std::vector<std::size_t> drive_of_step_;
};

/// The share of its speed at which a trajectory's cubics keep the limits. That is under 1 only if
/// the path slides a little, as the rules of steering allow for rounding.
double share_within(const Limits& limits, const Path& trajectory) {
  constexpr double rounding = 1 + 3e-5;
  double velocity = rounding;
  double acceleration = rounding;
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    const Bezier rates = Bezier::of_step(trajectory, i).derivative();
    velocity =
        rates.greatest([&](StateView rate) { return limits.velocity.time_for(rate); }, velocity);
    acceleration = rates.derivative().greatest(
        [&](StateView rate) { return limits.acceleration.time_for(rate); }, acceleration);
  }
  return std::min(rounding / velocity, std::sqrt(rounding / acceleration));
}

}  // namespace

steering::Rolling rolling_into(const Path& path, Context context) {
  const auto rolling = steering::Rolling::at(path.front(), context);
  const bool goes_on = path.size() > 1 && Chassis::direction(path[0], path[1]) == rolling.gear() &&
                       (rolling.speed != 0 || rolling.yaw_rate * (path[1][yaw] - path[0][yaw]) > 0);
  return goes_on ? rolling : steering::Rolling();
}

vernier_context without_deadline(Context context) {
  vernier_context unhurried = *context.raw();
  unhurried.stop_reason = [](void* /*self*/) noexcept -> vernier_status { return VERNIER_OK; };
  return unhurried;
}

Path time_driving(const Path& path, const paths::Motions& motions, const Limits& limits,
                  double steering, double time_step, Context context) {
  const paths::Waypoints points = paths::waypoints_of(path);
  std::vector<Drive> drives;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (drives.emplace_back(points[i - 1], points[i]).length == 0) drives.pop_back();
  }
  if (drives.empty()) return standing_still(path, points.size() > 1 ? time_step : 0);

  const steering::Rolling rolling = rolling_into(path, context);
  DriveTimer timer(std::move(drives), limits, steering,
                   std::abs(rolling.speed != 0 ? rolling.speed : rolling.yaw_rate));
  Limits on_cubics = limits;
  on_cubics.acceleration.most[yaw] = steering;
  const Spacing spacing(time_step, 0, path, limits);
  const vernier_context unhurried = without_deadline(context);
  for (;;) {
    Path trajectory = sample_slowly_enough(
        spacing, [&](const Spacing& own) { return timer.sample(own, context); },
        [&](const Path& made) { return share_within(on_cubics, made); });
    bool has_changed = false;
    for (const std::size_t step : motions.unproved_steps(trajectory, Context(&unhurried)))
      has_changed |= timer.slow_around(step);
    if (!has_changed || context.stop_reason() == Status::cancelled) return trajectory;
  }
}

}  // namespace vernier::retime
