// Drives a vehicle that replans each second, from a pose that noise has moved off its path.
#pragma once

#include <vernier/trajectory.hpp>

#include "grid/vehicles.hpp"

namespace vernier::test {

/// An Odometer adds up the way and the changes of gear, by the poses alone.
struct Odometer {
  void add(const Path& path) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      const double dx = path[i][0] - path[i - 1][0];
      const double dy = path[i][1] - path[i - 1][1];
      const double ahead = dx * std::cos(path[i][2]) + dy * std::sin(path[i][2]);
      length += std::hypot(dx, dy);
      if (std::abs(ahead) < 1e-7) continue;
      gear_changes += ahead * last_ahead < 0 ? 1 : 0;
      last_ahead = ahead;
    }
  }

  double length = 0;
  int gear_changes = 0;
  double last_ahead = 0;
};

struct LiveTrip {
  Odometer planned;
  Odometer driven;
  double planned_seconds = 0;
  double driven_seconds = 0;
  int plans = 0;
  /// In so many plans, the vehicle had to brake before it could go on.
  int brakings = 0;
  /// It is empty if the vehicle has arrived.
  std::string fault;
};

/// The pipeline must time its paths. `first` is its answer to the query from the true start.
inline LiveTrip drive_live(host::Pipeline& pipeline, host::Query query, host::Result first,
                           std::mt19937& random, double noise = 0.02) {
  // Twelve uniform numbers add up to a nearly normal one, the same in every standard library.
  const auto normal = [&] {
    double sum = -6;
    for (int i = 0; i < 12; ++i) sum += std::ldexp(random(), -32);
    return sum;
  };
  LiveTrip trip;
  trip.planned.add(first.path);
  trip.planned_seconds = first.path.times.back();
  for (host::Result plan = std::move(first);
       plan.length + turning_of(plan.path) > 0 && trip.fault.empty();) {
    const Path part = part_between(plan.path, 0, 1);
    trip.driven.add(part);
    trip.driven_seconds += part.times.back();
    trip.brakings += plan.stats.contains("braking_time") ? 1 : 0;
    const Instant now = instant_at(plan.path, 1);
    // The velocity turns with the heading, as one from the wheels' odometry does.
    const double turn = noise / 2 * normal();
    const auto turned = [&](const State& rates) {
      return State{rates[0] * std::cos(turn) - rates[1] * std::sin(turn),
                   rates[0] * std::sin(turn) + rates[1] * std::cos(turn), rates[2]};
    };
    const double dx = noise * normal();
    query.start =
        State{now.position[0] + dx, now.position[1] + noise * normal(), now.position[2] + turn};
    query.start_velocity = turned(now.velocity);
    query.start_acceleration = turned(now.acceleration);
    if (++trip.plans > 30 + 3 * trip.planned_seconds) trip.fault = "it does not arrive";
    plan = pipeline.plan(query);
    if (plan.solved()) continue;
    trip.fault = plan.message;
    break;
  }
  return trip;
}

}  // namespace vernier::test
