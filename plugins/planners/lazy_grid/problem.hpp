// One query, and the tally of the work done on it.
#pragma once

#include <vernier/goal_set.hpp>
#include <vernier/screen.hpp>

#include "lib/paths/projection.hpp"

namespace vernier::lazy_grid {

/// Reports its tally when it ends, however it ends.
class Problem {
 public:
  Problem(const Space& robot, const Checker& checker, const Query& query, Context call)
      : space(robot), start(query.start), goal(query.goal), context(call), checker_(checker) {}
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  ~Problem() {
    context.count("expansions", expansions);
    context.count("collision_checks", checks_);
    context.count("motion_proofs", proofs_);
  }

  /// The index of the first of these states that is blocked, or their count.
  std::size_t first_blocked(std::span<const double> values) {
    return tally(checker_.first_blocked(states_of(values), context), values);
  }

  /// The same by the checker's screen, to which a state that is close to contact counts as blocked.
  std::size_t find_suspect(std::span<const double> values, Screen::Find which) {
    if (screen == nullptr) return first_blocked(values);
    return tally(screen->find_suspect(states_of(values), which, context), values);
  }

  bool prove(StateView from, StateView to) {
    keep_time();
    ++proofs_;
    return checker_.is_free(from, to, context);
  }

  bool prove(const Path& motion) {
    keep_time();
    ++proofs_;
    return !checker_.check_path(motion.states(), context);
  }

  /// The way between two states, the short way round: straight, or bent to meet the constraint.
  std::optional<Path> motion(StateView from, StateView to) const {
    return paths::ProjectedMotions(space, constraint)
        .between(from, space.unwrap(to, from), context);
  }

  /// Throws once the context has stopped, but seldom reads the clock.
  void keep_time() {
    if (steps_++ % 8 == 0) context.throw_if_stopped();
  }

  /// Whether states are points that can be drawn on a map.
  bool drawable() const {
    return context.tracing() && start.size() == 2 && !space.joints[0].angular &&
           !space.joints[1].angular;
  }

  const Space& space;
  StateView start;
  StateView goal;
  Context context;
  /// Any of these may be null. With `goals`, `goal` is the first of the set.
  GoalSet* goals = nullptr;
  const PathConstraint* constraint = nullptr;
  const Screen* screen = nullptr;
  std::size_t expansions = 0;

 private:
  States states_of(std::span<const double> values) const {
    return {values.data(), values.size() / start.size(), start.size()};
  }

  /// Counts the states up to the one that was found, and returns its index.
  std::size_t tally(std::size_t found, std::span<const double> values) {
    checks_ += std::min(found + 1, states_of(values).count);
    keep_time();
    return found;
  }

  const Checker& checker_;
  std::size_t checks_ = 0;
  std::size_t proofs_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace vernier::lazy_grid
