// The plugin for inverse kinematics, with each of its answers checked.
#pragma once

#include <vernier/kinematics.hpp>

#include "loader/instance.hpp"

namespace vernier::host {

/// Any thread may call it.
class CheckedSolver final : public IkSolver {
 public:
  /// The arm must outlive it.
  CheckedSolver(const Arm& arm, const CheckedValue& choice, const Dependencies& dependencies,
                CallContext& call);

  /// Returns states that meet the targets, unless the request is for an approximation. They may be
  /// outside the limits, and on any turn. Throws `plugin_error` for any other answer.
  Path solve(const IkRequest& request, Context context) const override;

 private:
  void check(const Path& solutions, const IkRequest& request) const;

  const Arm& arm_;
  Instance instance_;
  std::shared_ptr<const IkSolver> solver_;
};

}  // namespace vernier::host
