// A Problem holds one query, and counts the work done on it.
#pragma once

#include <vernier/goal_set.hpp>
#include <vernier/screen.hpp>

#include "lib/paths/projection.hpp"
#include "planners/lazy_grid/hands.hpp"

namespace vernier::lazy_grid {

/// The destructor reports the counts, so they arrive even if the search throws.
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

  /// Returns the index of the first blocked state, or the number of states if all are free.
  std::size_t first_blocked(std::span<const double> values) {
    return tally(checker_.first_blocked(states_of(values), context), values);
  }

  /// Works like `first_blocked`, but uses the screen, which also refuses states close to contact.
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

  /// Returns the motion between two states, the short way round, bent to meet any constraint.
  std::optional<Path> motion(StateView from, StateView to) const {
    return paths::ProjectedMotions(space, constraint)
        .between(from, space.unwrap(to, from), context);
  }

  /// Throws once the context has stopped, but seldom reads the clock.
  void keep_time() {
    if (steps_++ % 8 == 0) context.throw_if_stopped();
  }

  /// Tells whether states are points that can be drawn on a map.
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
  const Hands* hands = nullptr;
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
