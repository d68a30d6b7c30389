// What a straight motion costs and whether it is free, for plugins that judge or reshape paths.
#pragma once

#include <memory>
#include <vector>
#include <vernier/directed_costs.hpp>
#include <vernier/segment.hpp>
#include <vernier/setup.hpp>
#include <vernier/trajectory.hpp>
#include <vernier/vehicle.hpp>

#include "lib/paths/projection.hpp"
#include "lib/paths/screening.hpp"

namespace vernier::paths {

using Waypoints = std::vector<State>;

/// Returns the path's states, without repeats.
inline Waypoints waypoints_of(const Path& path) {
  Waypoints points;
  for (std::size_t i = 0; i < path.size(); ++i) {
    State state(path[i].begin(), path[i].end());
    if (points.empty() || state != points.back()) points.push_back(std::move(state));
  }
  return points;
}

inline Path path_through(const Waypoints& points) {
  Path path;
  for (const State& point : points) path.add(point);
  return path;
}

/// Returns a view of the states from the index `first` up to `past`.
inline States stretch_of(const Path& path, std::size_t first, std::size_t past) {
  return {path[first].data(), past - first, path.dimension};
}

/// Replaces the states from the index `first` up to `past` by others, from outside the path.
inline void replace_stretch(Path& path, std::size_t first, std::size_t past, States others) {
  const auto at = [&](std::size_t index) {
    return path.values.begin() + static_cast<std::ptrdiff_t>(index * path.dimension);
  };
  path.values.insert(path.values.erase(at(first), at(past)), others.values,
                     others.values + others.count * others.dimension);
}

class Motions {
 public:
  explicit Motions(const Setup& setup)
      : space_(setup.space()),
        checker_(setup.checker()),
        screen_(setup.screen()),
        tubes_(setup.tube_checker()),
        vehicle_(setup.robot().find<Vehicle>()),
        grid_(setup.find_grid()),
        directed_(find_directed_costs(setup.map())),
        constraint_(setup.constraint()) {}

  const Space& space() const { return space_; }
  /// Returns null unless the map is made of cells.
  const Grid* grid() const { return grid_.get(); }
  /// Null unless the robot is a vehicle that cannot move in every direction.
  const Chassis* steered() const {
    return vehicle_ && !vehicle_->chassis().holonomic ? &vehicle_->chassis() : nullptr;
  }
  /// Returns whether the query prescribes the tool's track, which a stage then has no reason to
  /// reshape.
  bool is_on_line() const { return constraint_ && constraint_->is_line(); }
  bool is_constrained() const { return constraint_ != nullptr; }
  double length(StateView from, StateView to) const { return space_.distance(from, to); }

  /// Returns the straight motion, or one bent to meet the query's constraint, if there is one.
  std::optional<Path> join(StateView from, StateView to, Context context) const {
    return ProjectedMotions(space_, constraint_.get()).between(from, to, context);
  }

  /// Returns the cost as the host will measure it. It may be infinite for a motion that is blocked.
  double cost(StateView from, StateView to) const {
    return grid_ ? cost_on_grid(from, to) : length(from, to);
  }
  double cost(const Waypoints& points) const {
    double sum = 0;
    for (std::size_t i = 1; i < points.size(); ++i) sum += cost(points[i - 1], points[i]);
    return sum;
  }
  double cost(States path) const {
    double sum = 0;
    for (std::size_t i = 1; i < path.count; ++i) sum += cost(path[i - 1], path[i]);
    return sum;
  }

  /// Where a path cannot be driven, or the checker fails to prove it. That proves nothing once the
  /// context has stopped it.
  std::optional<Contact> find_contact(States path, Context context) const {
    for (std::size_t i = 0; vehicle_ && i + 1 < path.count; ++i) {
      if (vehicle_->chassis().objection(path[i], path[i + 1]) != nullptr) return Contact{i, 0};
    }
    return unless_out_of_time([&] { return checker_->check_path(path, context); });
  }
  /// Returns the steps of a trajectory, in order, whose cubic or whose straight motion is not
  /// proved. The list is cut short when the context stops.
  std::vector<std::size_t> unproved_steps(const Path& trajectory, Context context) const {
    std::vector<std::size_t> steps;
    const auto add_all = [&](const auto& find_from) {
      for (std::size_t first = 0; first + 1 < trajectory.size() && !context.stopped(); ++first) {
        const std::optional<Contact> contact = find_from(first);
        if (!contact) return;
        steps.push_back(first = std::clamp(contact->segment, first, trajectory.size() - 2));
      }
    };
    // A checker that remembers the proof of a tube has no more to do for the motion inside it.
    add_all([&](std::size_t first) {
      return unless_out_of_time(
          [&] { return check_curve(trajectory, *checker_, tubes_.get(), context, first); });
    });
    add_all([&](std::size_t first) {
      auto contact = find_contact(
          {trajectory[first].data(), trajectory.size() - first, trajectory.dimension}, context);
      if (contact) contact->segment += first;
      return contact;
    });
    std::ranges::sort(steps);
    return steps;
  }
  bool is_free(const Path& path, Context context) const {
    return !find_contact(path.states(), context);
  }

  /// Returns a screening for changes to a path. Returns nullopt if the checker has no screen, since
  /// its proofs may then be as cheap as samples, as they are on a grid.
  std::optional<Screening> screening_for(const Path& path, Context context) const {
    if (!screen_) return std::nullopt;
    return Screening(*checker_, *screen_, path.states(), context);
  }

  /// Returns whether `candidate` is free, and costs at most `budget` up to rounding.
  bool allows(const Waypoints& candidate, double budget, Context context) const {
    return cost(candidate) <= budget * (1 + 1e-12) && is_free(path_through(candidate), context);
  }

 private:
  double cost_on_grid(StateView from, StateView to) const {
    if (const GridState state = grid_->state(); state.uniform() && !directed_)
      return state.min_cost *
             (vehicle_ ? std::hypot(to[0] - from[0], to[1] - from[1]) : length(from, to));
    const GridView view = grid_->view();
    const GridMotion motion{view.frame.to_grid(to_point(from)), view.frame.to_grid(to_point(to))};
    const double cost = segment_cost(view, motion.from, motion.to).cost;
    return directed_ && cost < blocked ? cost + directed_->extra_cost(motion) : cost;
  }

  /// A proof that runs out of time gives a contact at the start.
  template <class Prove>
  static std::optional<Contact> unless_out_of_time(const Prove& prove) {
    try {
      return prove();
    } catch (const Error& error) {
      if (error.status() != Status::timeout) throw;
      return Contact{0, 0};
    }
  }

  Space space_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const Screen> screen_;
  std::shared_ptr<const TubeChecker> tubes_;
  std::shared_ptr<const Vehicle> vehicle_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const DirectedCosts> directed_;
  std::shared_ptr<const PathConstraint> constraint_;
};

}  // namespace vernier::paths
