// Joins two steps without a stop. The motion `blend` finds the curve, and this proves it.
#pragma once

#include "run/planning.hpp"

namespace vernier::host {

/// A step's result, with all that its trajectory is held to.
struct TimedStep {
  Result& result;
  Step step;
  /// It keeps `world` alive, and is null for the config's own world.
  std::shared_ptr<World> variant;
  const World& world;
  JointRates rates;
};

/// Replaces the stop between two trajectories with a curve within `radius` of it, which may be
/// infinite, and gives each step its part of that curve. `most_cut` holds the seconds of each that
/// may be replaced. Returns false, and changes nothing, if no curve is proved.
bool blend_steps(const TimedStep& before, const TimedStep& after, double radius,
                 std::pair<double, double> most_cut, Planning& runner, CallContext& call);

/// Tells whether a trajectory keeps to the limits on the speed of the joints and the links.
bool keeps_speeds(const Path& trajectory, const MotionLimits& limits, const World& world);

/// Makes one end of a curve move as a given state does. Only under a limit on jerk must its
/// acceleration match too.
void match_motion(Path& curve, std::size_t end, StateView velocity, StateView acceleration,
                  const JointRates& rates);

/// Times the paths of some steps as one, for a robot that steers and so must keep their shape. The
/// last of the steps must be prepared. Returns false, and changes nothing, if that fails.
bool time_as_one(std::span<Result> results, const Step& last, Planning& runner, CallContext& call);

}  // namespace vernier::host
