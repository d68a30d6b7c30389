#include "world/checked_solver.hpp"

#include <fmt/format.h>

#include <numbers>
#include <vernier/pose_region.hpp>

#include "world/endpoints.hpp"

namespace vernier::host {
namespace {

PoseRegion region_of(const IkTarget& target) {
  const bool turns_freely = target.orientation_tolerance >= std::numbers::pi;
  return {.link = target.link,
          .point = target.point,
          .centre = Transform::shift(target.pose * target.point),
          .orientation = with_translation(target.pose, {}),
          .axis = target.free_axis,
          .tolerance = {target.position_tolerance,
                        turns_freely ? unbounded : target.orientation_tolerance}};
}

}  // namespace

CheckedSolver::CheckedSolver(const Arm& arm, const CheckedValue& choice,
                             const Dependencies& dependencies, CallContext& call)
    : arm_(arm), instance_(choice, dependencies, call), solver_(instance_.require<IkSolver>()) {}

Path CheckedSolver::solve(const IkRequest& request, Context context) const {
  const Subcontext inner(context);
  try {
    Path solutions = solver_->solve(request, inner.context());
    if (!solutions.empty()) check(solutions, request);
    return solutions;
  } catch (const Error& error) {
    throw failure_of(instance_.title(), error, inner);
  }
}

void CheckedSolver::check(const Path& solutions, const IkRequest& request) const {
  if (solutions.dimension != request.guess.size()) {
    throw Error(Status::plugin_error, fmt::format("its solutions have {} values, not {}",
                                                  solutions.dimension, request.guess.size()));
  }
  if (!std::ranges::all_of(solutions.values, [](double value) { return std::isfinite(value); })) {
    throw Error(Status::plugin_error, "a solution holds NaN or an infinity");
  }
  if (request.approximate) return;
  for (const IkTarget& target : request.targets) {
    const PoseRegion region = region_of(target);
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      const Deviation miss = region.deviation(arm_.pose(target.link, solutions[i]));
      // Twice the tolerance tells a wrong model from a different rounding. Callers test the rest.
      if (miss.is_within(region.tolerance.scaled(2))) continue;
      throw Error(
          Status::plugin_error,
          fmt::format("its solution {} puts '{}' {:.3g} m and {:.3g} rad from the target; is it "
                      "a solver for this robot and this link?",
                      spell_state(solutions[i]), arm_.name_of(target.link), miss.distance,
                      miss.angle));
    }
  }
}

}  // namespace vernier::host
