// The curves of a robot that cannot move in straight lines. The contracts are in abi/steering.h.
#pragma once

#include <vernier/abi/steering.h>

#include <vernier/planner.hpp>
#include <vernier/setup.hpp>
#include <vernier/trajectory.hpp>
#include <vernier/vehicle.hpp>

namespace vernier {

/// A class that is a Robot offers this too, and a planner asks for it with
/// `find_steering(setup.robot())`. No member may throw.
class Steering {
 public:
  virtual ~Steering() = default;

  /// Returns the chords of a curve from the exact `from` to the exact `to`, or an empty path.
  virtual Path connect(StateView from, StateView to) const = 0;
  /// Returns the length of that curve, or infinity if there is none.
  virtual double distance(StateView from, StateView to) const = 0;
  /// Returns why the robot cannot drive one straight motion, or null if it can.
  virtual const char* violation(StateView from, StateView to) const = 0;

  /// Returns the state at a fraction of the curve. By default, it is the end of the chord there.
  virtual State interpolate(StateView from, StateView to, double fraction) const {
    const Path chords = connect(from, to);
    if (chords.size() < 2) return {from.begin(), from.end()};
    const StateView state = chords[static_cast<std::size_t>(
        std::ceil(fraction * static_cast<double>(chords.size() - 1)))];
    return {state.begin(), state.end()};
  }
  /// Judges one cubic of a trajectory. By default, it judges eight chords of the cubic.
  virtual const char* curve_violation(const Bezier& cubic) const {
    for (int k = 0; k < intervals; ++k) {
      if (const char* reason =
              violation(cubic.at(1.0 * k / intervals), cubic.at((k + 1.0) / intervals)))
        return reason;
    }
    return nullptr;
  }
  /// Returns a sum of the VERNIER_STEERING_ flags.
  virtual std::uint32_t flags() const { return 0; }

 protected:
  static constexpr int intervals = 8;
};

/// Judges motions by the rules of abi/vehicle.h, and makes no curves. A Vehicle's own
/// steering can derive from it.
class ChassisSteering : public Steering {
 public:
  explicit ChassisSteering(Chassis chassis) : chassis_(std::move(chassis)) {}

  Path connect(StateView /*from*/, StateView /*to*/) const override { return {}; }
  double distance(StateView /*from*/, StateView /*to*/) const override { return HUGE_VAL; }
  const char* violation(StateView from, StateView to) const override {
    return chassis_.objection(from, to);
  }

  /// A cubic cannot follow an arc exactly, nor a change of curvature. So it may slide as much as
  /// the longest chord of an arc does, and turn twice as tightly as the motions between states may.
  const char* curve_violation(const Bezier& cubic) const override {
    if (chassis_.holonomic) return nullptr;
    // This length allows for rounding.
    constexpr double slack = 1e-5;
    const Bezier velocities = cubic.derivative();
    const double top_speed =
        velocities.greatest([](StateView velocity) { return std::hypot(velocity[0], velocity[1]); },
                            slack / cubic.duration);
    const double allowed = VERNIER_MOST_CHORD_TURN / 2 * top_speed + slack / cubic.duration;
    for (int k = 0; k <= intervals; ++k) {
      const double yaw = cubic.at(1.0 * k / intervals)[2];
      const State velocity = velocities.at(1.0 * k / intervals);
      if (std::abs(std::cos(yaw) * velocity[1] - std::sin(yaw) * velocity[0]) > allowed)
        return "slides sideways";
      if (!chassis_.reverses &&
          std::cos(yaw) * velocity[0] + std::sin(yaw) * velocity[1] < -allowed)
        return "reverses";
      if (chassis_.turning_radius * std::abs(velocity[2]) > 2 * top_speed)
        return "turns too tightly";
    }
    return nullptr;
  }

 private:
  Chassis chassis_;
};

namespace detail {

template <class Lazy>
struct Bridge<Steering, Lazy> {
  static constexpr const char* id = VERNIER_STEERING_ID;
  static constexpr const char* kind = "robot";
  static constexpr vernier_steering table{
      sizeof(vernier_steering),
      [](void* self) noexcept { return as<Steering>(self).flags(); },
      [](void* self, const double* from, const double* to, std::size_t count,
         const vernier_path_sink* sink) noexcept {
        put_path(sink, as<Steering>(self).connect({from, count}, {to, count}));
      },
      [](void* self, const double* from, const double* to, std::size_t count) noexcept {
        return as<Steering>(self).distance({from, count}, {to, count});
      },
      [](void* self, const double* from, const double* to, std::size_t count, double fraction,
         double* out) noexcept {
        State state = as<Steering>(self).interpolate({from, count}, {to, count}, fraction);
        state.resize(count);
        std::copy(state.begin(), state.end(), out);
      },
      [](void* self, const double* from, const double* to, std::size_t count) noexcept {
        return as<Steering>(self).violation({from, count}, {to, count});
      },
      [](void* self, vernier_states points, double seconds) noexcept {
        return as<Steering>(self).curve_violation(
            {from_raw(vernier_path{sizeof(vernier_path), points, {}, {}, {}}), seconds});
      }};

  struct Proxy final : Steering, Remote<vernier_steering> {
    using Remote::Remote;
    std::uint32_t flags() const override { return table_->flags(self_); }
    Path connect(StateView from, StateView to) const override {
      Path chords;
      const vernier_path_sink sink = path_sink(chords);
      table_->connect(self_, from.data(), to.data(), from.size(), &sink);
      return chords;
    }
    double distance(StateView from, StateView to) const override {
      return table_->distance(self_, from.data(), to.data(), from.size());
    }
    State interpolate(StateView from, StateView to, double fraction) const override {
      State state(from.size());
      table_->interpolate(self_, from.data(), to.data(), from.size(), fraction, state.data());
      return state;
    }
    const char* violation(StateView from, StateView to) const override {
      return table_->violation(self_, from.data(), to.data(), from.size());
    }
    const char* curve_violation(const Bezier& cubic) const override {
      return table_->curve_violation(self_, to_raw(cubic.points.states()), cubic.duration);
    }
  };
};

}  // namespace detail

/// Returns a robot's steering, or null if the robot moves in straight lines. A Vehicle that offers
/// no Steering gets a ChassisSteering.
inline std::shared_ptr<const Steering> find_steering(Object robot) {
  if (auto own = robot.find<Steering>())
    return (own->flags() & VERNIER_STEERING_HOLONOMIC) != 0 ? nullptr : own;
  const auto vehicle = robot.find<Vehicle>();
  if (!vehicle || vehicle->chassis().holonomic) return nullptr;
  return std::make_shared<ChassisSteering>(vehicle->chassis());
}

}  // namespace vernier
