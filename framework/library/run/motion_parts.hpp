// The parts of a motion's path, and the tracks that the host holds each part to.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

struct CheckedPart {
  Path path;
  std::vector<Track> tracks;
  /// For a part that is off the step's `through`, this is "approach" or "break". Otherwise it is
  /// empty.
  std::string detour{};
};

/// Splits a motion's path into its parts, and gives each its share of the step's `through`. Throws
/// `invalid_path`, which blames `motion`, if the parts do not add up to what the step asks.
std::vector<CheckedPart> split_into_parts(MotionResult made, const Step& step, const World& world,
                                          const Plugin& motion);

/// Finds where a link moves slower than its limit, apart from speeding up at the start of a
/// trajectory and braking at its end.
std::vector<Stretch> slow_stretches(const Path& trajectory, const SpeedLimits::OfLink& limit,
                                    const Arm& arm);

}  // namespace vernier::host
