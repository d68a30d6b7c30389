// A smooth way from one moving state to another, in two phases.
//
// Each phase has one acceleration for each joint. The change of velocity and the change of position
// are both linear in those two accelerations, so any two durations give exactly one way. Under a
// limit on jerk, each phase begins and ends with a ramp, so that the acceleration never jumps.
#pragma once

#include <array>

#include "motions/blend/profile.hpp"

namespace vernier::blend {

/// These are in seconds. A ramp may last no time, and at most half of its phase.
struct PhaseTimes {
  double duration;
  double ramp;
};

/// Each phase has so many pieces.
inline constexpr std::size_t pieces_in_phase = 3;

/// The state `from` must outlive the result.
Profile transition(const Instant& from, const Instant& to, std::array<PhaseTimes, 2> phases);

}  // namespace vernier::blend
