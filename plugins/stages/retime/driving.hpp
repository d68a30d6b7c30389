// Times the path of a vehicle that steers. It keeps its shape, since a blend would slide.
#pragma once

#include "lib/paths/motions.hpp"
#include "lib/steering/rolling.hpp"
#include "stages/retime/limits.hpp"

namespace vernier::retime {

/// This is the index of a vehicle's heading in its states.
inline constexpr std::size_t yaw = 2;

/// A vehicle that is replanned on the move plans to use only this share of its limits on braking
/// and on turning. The next plan can then make up for an error in its pose.
inline constexpr double spare_share = 0.7;

/// Returns the vehicle's motion at the start of a path, or rest if the path does not go on that
/// way.
steering::Rolling rolling_into(const Path& path, Context context);

/// The planner may have used all the time. The proof of a trajectory is short, and without it the
/// vehicle would have to stop wherever its curvature changes.
vernier_context without_deadline(Context context);

/// The vehicle stops at each cusp, and before and after each turn on the spot. Its acceleration
/// along the path is constant from each state to the next, which are at most `time_step` apart.
///
/// `steering` is the limit on the acceleration of yaw where the curvature changes, in rad/s^2. It
/// is that of `limits`, which the vehicle must slow down to keep, or else infinite.
Path time_driving(const Path& path, const paths::Motions& motions, const Limits& limits,
                  double steering, double time_step, Context context);

}  // namespace vernier::retime
