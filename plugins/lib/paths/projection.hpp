// Motions that follow a path constraint, where a straight one would leave it.
#pragma once

#include <algorithm>
#include <optional>
#include <vernier/path_constraint.hpp>
#include <vernier/robot.hpp>

namespace vernier::paths {

/// Joins two states by bisection: a motion that breaks the constraint is split at its middle, which
/// is projected back inside. It gives the same states in both directions, and heeds no obstacles.
class ProjectedMotions {
 public:
  /// With a null constraint, every motion is straight.
  ProjectedMotions(const Space& space, const PathConstraint* constraint)
      : space_(space), constraint_(constraint) {}

  /// Returns the motion between two states. Returns nullopt when the projections lead away, as they
  /// do between two separate parts of the constraint.
  std::optional<Path> between(StateView from, StateView to, Context context) const {
    constexpr int deepest = 10;
    Path path;
    path.add(from);
    if (!extend(path, to, deepest, context)) return std::nullopt;
    return path;
  }

 private:
  bool extend(Path& path, StateView to, int depth, Context context) const {
    // Each half must be at most this share of the whole.
    constexpr double longest_half = 0.8;
    path.add(to);
    const std::size_t last = path.size() - 1;
    if (constraint_ == nullptr || constraint_->holds({path[last - 1].data(), 2, path.dimension}))
      return true;

    path.values.resize(last * path.dimension);
    const StateView from = path.back();
    State middle(to.size());
    for (std::size_t j = 0; j < middle.size(); ++j) middle[j] = (from[j] + to[j]) / 2;
    if (depth == 0 || !constraint_->project(middle, context)) return false;
    const double most = longest_half * space_.distance(from, to);
    return space_.distance(from, middle) <= most && space_.distance(middle, to) <= most &&
           extend(path, middle, depth - 1, context) && extend(path, to, depth - 1, context);
  }

  const Space& space_;
  const PathConstraint* constraint_;
};

/// Writes the state at a share of the way along a path, counting each motion alike.
inline void write_state_at(const Path& path, double share, double* state) {
  const std::size_t motions = path.size() - 1;
  const double place = share * static_cast<double>(motions);
  const std::size_t i = std::min(static_cast<std::size_t>(place), motions - 1);
  const StateView from = path[i];
  const StateView to = path[i + 1];
  for (std::size_t j = 0; j < from.size(); ++j)
    state[j] = from[j] + (place - static_cast<double>(i)) * (to[j] - from[j]);
}

/// Adds a path that begins where this one ends.
inline void append(Path& path, const Path& rest) {
  for (std::size_t i = 1; i < rest.size(); ++i) path.add(rest[i]);
}

}  // namespace vernier::paths
