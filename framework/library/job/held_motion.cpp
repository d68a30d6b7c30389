#include "job/held_motion.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/words.hpp"

namespace vernier::host {

std::vector<JointValues> values_before_holds(const std::vector<Query>& steps, const World& world) {
  std::vector<JointValues> all;
  all.reserve(steps.size());
  JointValues held;
  for (const Query& step : steps) {
    JointValues& before =
        all.emplace_back(step.hold.empty() ? JointValues() : world.values_before_hold(step));
    for (auto& [joint, value] : before) {
      if (held.contains(joint)) value = held[joint];
      held[joint] = find_value(step.hold, joint).value_or(value);
    }
  }
  return all;
}

void require_free_hold(const Query& step, StateView state, const JointValues& before,
                       Planning& runner, CallContext& call) {
  std::vector<std::string> moves;
  for (const auto& [joint, value] : before) {
    if (const double next = find_value(step.hold, joint).value_or(value); next != value)
      moves.push_back(fmt::format("'{}' from {:.6g} to {:.6g}", joint, value, next));
  }
  if (moves.empty()) return;
  CallContext loading(quiet_hooks(), 0, runner.cancelled());
  World& base = runner.profile().world ? *runner.profile().world : runner.own_world();
  const std::shared_ptr<const World> world = base.variant_moving_held(step, loading);
  State from = to_state(state);
  State to = from;
  for (const Joint& joint : std::span(world->space().joints).subspan(state.size())) {
    from.push_back(before.at(joint.name));
    to.push_back(find_value(step.hold, joint.name).value_or(from.back()));
  }

  const AllowedContacts contacts = runner.allow_contacts(*world, from, call);
  call.invoke(world->checker_title(), [&] {
    if (world->checker().is_free(from, to, call.context())) return;
    // The proof stops just short of a contact, so a state that touches has to be looked for.
    constexpr int samples = 200;
    std::string cause = "is too close to an obstacle";
    for (int i = 0; i <= samples; ++i) {
      const State between = interpolate(from, to, 1.0 * i / samples);
      if (world->checker().is_free(between, call.context())) continue;
      cause = world->checker().why_blocked(between, call.context());
      break;
    }
    const bool attaches = std::ranges::count(step.scene_changes, SceneChange::Operation::attach,
                                             &SceneChange::operation) > 0;
    throw Error(Status::invalid_start,
                fmt::format("while 'hold' moves {}, the robot {}{}", join(moves, " and "), cause,
                            attaches ? "; links that grip an object belong in its 'touch'" : ""));
  });
}

}  // namespace vernier::host
