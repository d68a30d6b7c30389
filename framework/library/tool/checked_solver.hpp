// The plugin for inverse kinematics, with each of its answers checked.
#pragma once

#include <vernier/ik.hpp>

#include "loader/instance.hpp"
#include "pose/pose_region.hpp"
#include "tool/arm.hpp"

namespace vernier::host {

/// A target for a pose that lies in a region, from which the solver may deviate by `slack`.
IkTarget target_in(const PoseRegion& region, const Transform& pose, const Deviation& slack);

/// Safe on any thread.
class CheckedSolver {
 public:
  /// The arm must outlive it.
  CheckedSolver(const Arm& arm, const CheckedValue& choice, const Dependencies& dependencies,
                CallContext& call);

  const Arm& arm() const { return arm_; }

  /// States that meet the targets, unless the request is for an approximation. They may be outside
  /// the limits, and on any turn. Throws `plugin_error` for any other answer.
  Path solve(const IkRequest& request, Context context) const;
  /// The solution nearest to the guess, with each joint on the turn nearest to it, whether or not
  /// that is within the limits.
  std::optional<State> solve_nearby(const IkRequest& request, Context context) const;

 private:
  void check(const Path& solutions, const IkRequest& request) const;

  const Arm& arm_;
  Instance instance_;
  std::shared_ptr<const IkSolver> solver_;
};

}  // namespace vernier::host
