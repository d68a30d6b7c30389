// How a vehicle is moving at the start of a path.
#pragma once

#include <vernier/abi/rolling_start.h>

#include <algorithm>
#include <vernier/context.hpp>

namespace vernier::steering {

struct Rolling {
  /// The members are as in abi/rolling_start.h. All are 0 for a vehicle at rest.
  double speed = 0;
  double acceleration = 0;
  double yaw_rate = 0;

  static Rolling at(StateView start, Context context) {
    const auto* given =
        static_cast<const vernier_rolling_start*>(context.find(VERNIER_ROLLING_START_ID).table);
    if (given == nullptr || !std::ranges::equal(given->state, start)) return {};
    return {given->speed, given->acceleration, given->yaw_rate};
  }
  /// Returns 1 forwards, -1 backwards, and 0 on the spot.
  int gear() const { return speed > 0 ? 1 : speed < 0 ? -1 : 0; }
};

}  // namespace vernier::steering
