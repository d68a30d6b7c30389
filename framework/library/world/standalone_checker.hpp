// A world's checker for questions that are asked between queries.
#pragma once

#include "world/allowed_contacts.hpp"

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
      next += checker.first_blocked({states[next].data(), states.count - next, states.dimension},
                                    context);
      if (next == states.count) break;
      const AllowedContacts contacts(world_, states[next], context);
      if (!contacts.has_any() || !checker.is_free(states[next], context)) return next;
    }
    return states.count;
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    if (path.count == 0) return std::nullopt;
    AllowedContacts contacts(world_, path[0], context);
    contacts.allow_at_goal(path[path.count - 1], /*only=*/false, context);
    return world_.checker().check_path(path, context);
  }

  std::string why_blocked(StateView state, Context context) const override {
    const AllowedContacts contacts(world_, state, context);
    return world_.checker().why_blocked(state, context);
  }

 private:
  const World& world_;
};

}  // namespace vernier::host
