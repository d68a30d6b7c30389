// Follows a tool path in as few passes as it can. Between two passes the arm changes its posture.
//
// Each pass goes as far as any posture can from where the last one ended. As with any cover of a
// line by intervals, that greedy rule needs the fewest.
#pragma once

#include <vernier/motion.hpp>

namespace vernier::follow {

/// Throws `no_path`, with how far the arm gets and why no further. Returns nullopt if the planner
/// finds no way from one pass to the next.
std::optional<MotionResult> follow_in_passes(const MotionRequest& request, const Through& through,
                                             const Arm& arm, double back_off, Context context);

}  // namespace vernier::follow
