// Tells angles that a user has written in degrees from those in radians.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace vernier {

/// A roll, pitch or yaw of more than a whole turn in radians is rare.
inline bool look_like_degrees(std::span<const double> angles) {
  constexpr double whole_turn_rounded_up = 6.3;
  return std::ranges::any_of(angles,
                             [](double angle) { return std::abs(angle) > whole_turn_rounded_up; });
}

}  // namespace vernier
