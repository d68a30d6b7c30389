// The limits on the joints' efforts and on the tool's acceleration, from the stage's keys.
#pragma once

#include <vernier/description.hpp>
#include <vernier/load_check.hpp>

namespace vernier::retime {

void declare_load_limits(Parameters& keys);
/// Fills in the rules on loads. Throws InputError if the robot lacks what they need.
void read_load_limits(const Setup& setup, TimingRules& rules);

/// Throws Error, naming the joint, if the robot could not hold still at some point of a path.
void require_holdable(const Path& path, const LoadCheck& loads, const Space& space, bool only_ends);

}  // namespace vernier::retime
