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
  Planning& runner_;
  std::shared_ptr<World> variant_;
  const World& world_;
  Step step_;
  JointRates rates_;
  Result braking_;
};

}  // namespace vernier::host
