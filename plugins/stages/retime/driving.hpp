// Times the path of a vehicle that steers. It keeps its shape, since a blend would slide.
#pragma once

#include "stages/retime/limits.hpp"

namespace vernier::retime {

/// The vehicle stops at each cusp, and before and after each turn on the spot. Its acceleration
/// along the path is constant from each state to the next, which are at most `time_step` apart.
Path time_driving(const Path& path, const Limits& limits, double time_step);

}  // namespace vernier::retime
