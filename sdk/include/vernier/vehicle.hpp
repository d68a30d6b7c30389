// A Vehicle is a robot with an outline and a heading. The contracts are in abi/vehicle.h.
#pragma once

#include <vernier/abi/vehicle.h>

#include <cmath>
#include <vector>
#include <vernier/detail/bridge.hpp>
#include <vernier/path.hpp>

namespace vernier {

/// The members are documented at `vernier_chassis`, in abi/vehicle.h.
struct Chassis {
  std::vector<Point> footprint;
  double turning_radius = 0;
  bool reverses = false;
  bool holonomic = false;
  std::vector<Point> body{};

  /// Returns 1 for a motion forwards, -1 for a motion backwards, and 0 for a motion that is on the
  /// spot or mostly sideways.
  static int direction(StateView from, StateView to) {
    const auto [ahead, aside] = step_of(from, to);
    if (std::abs(aside) > std::abs(ahead)) return 0;
    return ahead > least_step ? 1 : ahead < -least_step ? -1 : 0;
  }

  /// Returns why the vehicle cannot drive a motion, or null if it can. The words can follow "the
  /// path", as in "slides sideways".
  const char* objection(StateView from, StateView to) const {
    if (holonomic) return nullptr;
    // This length absorbs rounding errors.
    constexpr double slack = 1e-6;
    const auto [ahead, aside] = step_of(from, to);
    const double length = std::abs(ahead);
    const double turn = std::abs(to[2] - from[2]);
    if (std::abs(aside) > slack + 1e-4 * length) return "slides sideways";
    if (ahead < -slack && !reverses) return "reverses";
    if (length <= slack && turning_radius * turn <= 2 * slack) return nullptr;
    if (length > slack && turn > VERNIER_MOST_CHORD_TURN)
      return "follows an arc by too long a chord";
    const double least = 2 * turning_radius * std::sin(std::min(turn, 3.0) / 2);
    return length + slack < least * (1 - 1e-4) ? "turns too tightly" : nullptr;
  }

 private:
  static constexpr double least_step = 1e-8;

  /// Returns the displacement, with x along the mean of the two headings and y to the left.
  static Point step_of(StateView from, StateView to) {
    const double cos = std::cos((from[2] + to[2]) / 2);
    const double sin = std::sin((from[2] + to[2]) / 2);
    const double dx = to[0] - from[0];
    const double dy = to[1] - from[1];
    return {cos * dx + sin * dy, cos * dy - sin * dx};
  }
};

/// A class that derives from Vehicle must also be a Robot.
class Vehicle {
 public:
  virtual ~Vehicle() = default;
  virtual const Chassis& chassis() const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Vehicle, Lazy> {
  static_assert(sizeof(Point) == 2 * sizeof(double));

  static constexpr const char* id = VERNIER_VEHICLE_ID;
  static constexpr const char* kind = "robot";
  static constexpr vernier_vehicle table{
      sizeof(vernier_vehicle), [](void* self, vernier_chassis* out) noexcept {
        const Chassis& own = as<Vehicle>(self).chassis();
        fill_sized(out,
                   {0, own.holonomic ? 1 : 0, own.reverses ? 1 : 0, own.turning_radius,
                    reinterpret_cast<const double*>(own.footprint.data()), own.footprint.size(),
                    own.body.size() == own.footprint.size()
                        ? reinterpret_cast<const double*>(own.body.data())
                        : nullptr});
      }};

  class Proxy final : public Vehicle, Remote<vernier_vehicle> {
   public:
    explicit Proxy(vernier_interface raw) : Remote(raw) {
      vernier_chassis given{};
      given.size = sizeof given;
      table_->chassis(self_, &given);
      chassis_ = {{}, given.turning_radius, given.reverses != 0, given.holonomic != 0};
      for (std::size_t i = 0; i < given.corners; ++i)
        chassis_.footprint.push_back({given.footprint[2 * i], given.footprint[2 * i + 1]});
      for (std::size_t i = 0; i < given.corners && given.body != nullptr; ++i)
        chassis_.body.push_back({given.body[2 * i], given.body[2 * i + 1]});
    }
    const Chassis& chassis() const override { return chassis_; }

   private:
    Chassis chassis_;
  };
};

}  // namespace detail
}  // namespace vernier
