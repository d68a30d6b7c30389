#include "job/rolling_start.hpp"

#include <fmt/format.h>

namespace vernier::host {
namespace {

/// A change that the limits allow within this many seconds is no jump.
constexpr double instant = 0.03;

double along(StateView rates, double yaw) {
  return rates[0] * std::cos(yaw) + rates[1] * std::sin(yaw);
}

}  // namespace

void fit_start_motion(Step& step, const JointRates& rates, const World& world) {
  const auto vehicle = world.dependencies().robot.find<Vehicle>();
  if (!vehicle)
    throw Error(Status::invalid_query,
                "'start_velocity' is not for a robot that steers, unless it is a vehicle");
  const Chassis& chassis = vehicle->chassis();
  const double yaw = step.start[2];
  const double negligible = instant * std::min(rates.planar[1], 1.0);
  double speed = along(step.start_velocity, yaw);
  const double sideways = along(step.start_velocity, yaw + std::numbers::pi / 2);
  if (std::abs(sideways) > 0.3 * std::abs(speed) + 3 * negligible) {
    refuse_end(End::start, fmt::format("slides sideways at {:.3g}; 'start_velocity' is along the "
                                       "map's x and y, not the vehicle's",
                                       std::abs(sideways)));
  }
  if (speed < -3 * negligible && !chassis.reverses)
    refuse_end(End::start, "moves backwards, which needs robot.reverse");
  const double top = rates.planar[0];
  if (std::abs(speed) > 1.1 * top) {
    refuse_end(End::start, fmt::format("moves at {:.6g}, where 'max_velocity' is {:.6g}",
                                       std::abs(speed), top));
  }
  speed = std::abs(speed) < negligible ? 0 : std::clamp(speed, chassis.reverses ? -top : 0, top);
  const double most_turning =
      std::min(rates.most[0][2],
               chassis.turning_radius > 0 ? std::abs(speed) / chassis.turning_radius : unbounded);
  // Noise may add this much to a measured rate of yaw, in rad/s.
  if (constexpr double noise = 0.5; std::abs(step.start_velocity[2]) > 1.5 * most_turning + noise) {
    refuse_end(End::start, fmt::format("turns at {:.3g} rad/s, where its limit is {:.3g} rad/s",
                                       std::abs(step.start_velocity[2]), most_turning));
  }
  const double yaw_rate = std::clamp(step.start_velocity[2], -most_turning, most_turning);
  step.start_velocity = {speed * std::cos(yaw), speed * std::sin(yaw), yaw_rate};
  if (speed == 0 && std::abs(yaw_rate) < negligible) step.start_velocity.clear();
}

RollingStart::RollingStart(const Step& step, const JointRates& rates, CallContext& call)
    : start_{sizeof start_,
             {step.start[0], step.start[1], step.start[2]},
             along(step.start_velocity, step.start[2]),
             along(step.start_acceleration, step.start[2]),
             step.start_velocity[2]},
      rates_(rates),
      call_(call) {
  call.rolling_start = &start_;
}

bool RollingStart::is_continued_by(const Path& path) const {
  if (path.size() < 2) return false;
  const int gear = Chassis::direction(path[0], path[1]);
  // A vehicle that only spins has no gear to keep.
  if (start_.speed != 0 && gear * start_.speed <= 0) return false;
  if (path.times.empty()) return true;
  const StateView velocity = path.velocity(0);
  // A jump in the rate of yaw is also one in the centripetal acceleration.
  const double most_jump =
      instant * std::min(rates_.most[1][2], rates_.planar[2] / std::abs(start_.speed));
  return std::abs(along(velocity, start_.state[2]) - start_.speed) <= 1e-6 &&
         std::abs(velocity[2] - start_.yaw_rate) <= (start_.speed != 0 ? most_jump : 1e-6) &&
         std::ranges::all_of(path.velocity(path.size() - 1),
                             [](double rate) { return std::abs(rate) < 1e-9; });
}

}  // namespace vernier::host
