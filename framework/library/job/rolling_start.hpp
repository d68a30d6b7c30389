// The start of a vehicle that steers, and that is already moving.
//
// Braking first would commit it to its present arc for the whole way to a stop. So the planner and
// the stages are told how it moves, and it brakes first only if their result does not go on so.
#pragma once

#include <vernier/abi/rolling_start.h>

#include "run/planning.hpp"

namespace vernier::host {

/// While this lives, the call's context has the extension vernier.rolling_start/1.
class RollingStart {
 public:
  /// The step must have a velocity, and `rates` must outlive this object.
  RollingStart(const Step& step, const JointRates& rates, CallContext& call);
  RollingStart(const RollingStart&) = delete;
  RollingStart& operator=(const RollingStart&) = delete;
  ~RollingStart() { call_.rolling_start = nullptr; }

  /// Tells whether a path begins in the present gear. A trajectory must also begin at the present
  /// speed, and end at rest.
  bool is_continued_by(const Path& path) const;

 private:
  vernier_rolling_start start_;
  const JointRates& rates_;
  CallContext& call_;
};

/// Makes a measured motion one that the vehicle can have. It drops the part that is sideways, and a
/// little excess of speed. A motion that is too slow to matter becomes rest. Throws Error if the
/// robot is no vehicle, or is far from any such motion.
void fit_start_motion(Step& step, const JointRates& rates, const World& world);

}  // namespace vernier::host
