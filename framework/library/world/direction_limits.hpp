// Holds motions to a map whose costs depend on their direction.
#pragma once

#include <vernier/directed_costs.hpp>

namespace vernier::host {

class DirectionLimits {
 public:
  DirectionLimits(std::shared_ptr<const DirectedCosts> costs, const Frame& frame)
      : costs_(std::move(costs)), frame_(frame) {}

  /// Returns the reason why a motion is forbidden, or null. The checker judges one off the map.
  const char* violation(StateView from, StateView to) const {
    const std::optional<GridMotion> motion = on_map(from, to);
    return motion ? costs_->violation(*motion) : nullptr;
  }
  /// Returns the index of the first forbidden motion among the first `count`, or else `count`.
  std::size_t first_forbidden(States path, std::size_t count) const {
    std::size_t i = 0;
    while (i < count && violation(path[i], path[i + 1]) == nullptr) ++i;
    return i;
  }
  /// Does the same for curves, each within a radius of its motion. A curve must be all but
  /// straight.
  std::size_t first_unproved(States path, std::span<const double> radii) const {
    const auto is_straight = [&](std::size_t i) {
      const double length = std::hypot(path[i + 1][0] - path[i][0], path[i + 1][1] - path[i][1]);
      return radii[i] <= 1e-4 * length + grid_tolerance * frame_.step_x;
    };
    std::size_t straight = 0;
    while (straight < radii.size() && is_straight(straight)) ++straight;
    return first_forbidden(path, straight);
  }

  double extra_cost(const Path& path) const {
    double sum = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      if (const auto motion = on_map(path[i - 1], path[i])) sum += costs_->extra_cost(*motion);
    }
    return sum;
  }

 private:
  std::optional<GridMotion> on_map(StateView from, StateView to) const {
    const GridMotion motion{frame_.to_grid(to_point(from)), frame_.to_grid(to_point(to))};
    if (!frame_.contains(motion.from) || !frame_.contains(motion.to)) return std::nullopt;
    return motion;
  }

  std::shared_ptr<const DirectedCosts> costs_;
  Frame frame_;
};

}  // namespace vernier::host
