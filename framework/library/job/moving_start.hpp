// Joins a trajectory on to a robot that is already moving.
//
// The motion `blend` finds a way to stop, and the query is planned from where that ends. A blend
// then replaces as much as it can of the braking and of the new start. So planners and stages see
// only a robot at rest, and a robot that cannot turn aside in time has a proved stop.
#pragma once

#include "job/blending.hpp"

namespace vernier::host {

class MovingStart {
 public:
  /// Finds and proves a stop, for the step that the runner has last begun. Throws Error.
  MovingStart(const Step& step, Planning& runner, CallContext& call);

  StateView rest() const { return braking_.path.back(); }
  /// Puts the braking before the trajectory of a step from `rest`, which the runner has last begun.
  /// `most_cut` is the share of that trajectory that a blend may replace.
  void lead_into(const TimedStep& next, double most_cut, CallContext& call);

 private:
  /// Keeps a trajectory as the braking if it is proved, and returns whether it is.
  bool take(Path stop, const MotionLimits& limits, CallContext& call);
  /// Does the same for the path of a vehicle that steers, which the last stage times.
  bool take_arc(Path stop, CallContext& call);

  Planning& runner_;
  std::shared_ptr<World> variant_;
  const World& world_;
  Step step_;
  JointRates rates_;
  Result braking_;
  /// A vehicle that may escape stops within its padding, if it can stop nowhere else.
  bool may_use_padding_ = false;
  /// This is the fault in the first stop that was offered, which brakes in a straight line.
  std::string first_fault_;
  bool has_too_short_stops_ = false;
};

}  // namespace vernier::host
