// A world's checker for questions that are asked between queries.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Judges each question as a query of its own would, so no answer depends on an earlier one. The
/// ends of a path may rest against a surface, and a state is free if it could be a start. Nothing
/// else may be using the world's checker.
class StandaloneChecker final : public Checker {
 public:
  explicit StandaloneChecker(const World& world) : world_(world) {}

  std::size_t first_blocked(States states, Context context) const override {
    const Checker& checker = world_.checker();
    for (std::size_t next = 0; next < states.count; ++next) {
      world_.withdraw_excuses();
      next += checker.first_blocked({states[next].data(), states.count - next, states.dimension},
                                    context);
      if (next == states.count) break;
      if (!world_.excuse_contacts(states[next], End::start, context) ||
          !checker.is_free(states[next], context))
        return next;
    }
    return states.count;
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    if (path.count == 0) return std::nullopt;
    world_.excuse_contacts(path[0], End::start, context);
    world_.excuse_contacts(path[path.count - 1], End::goal, context);
    return world_.checker().check_path(path, context);
  }

  std::string why_blocked(StateView state, Context context) const override {
    world_.excuse_contacts(state, End::start, context);
    return world_.checker().why_blocked(state, context);
  }

 private:
  const World& world_;
};

}  // namespace vernier::host
