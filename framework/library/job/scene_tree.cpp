#include "job/scene_tree.hpp"

#include <algorithm>
#include <utility>

#include "query/change_table.hpp"

namespace vernier::host {

SceneTree::SceneTree(LocalRunner& runner, const std::vector<Query>& steps)
    : runner_(runner), steps_(steps) {
  CallContext call(quiet_hooks());
  first_ = runner.own_world().checkpoint(steps, call);
  const ToolArm* const arm = runner.own_world().arm();
  for (const Query& step : steps) {
    for (const SceneChange& change : step.scene_changes) {
      if (change.operation != SceneChange::Operation::attach || arm == nullptr) continue;
      carriers_.insert(arm->find_link(change.link).value_or(arm->tool()));
      carried_.insert(change.name);
    }
  }
}

bool SceneTree::are_alike(const Query& step, StateView a, StateView b) const {
  // In metres and radians. Two solutions of one pose goal may differ by half as much.
  constexpr Deviation alike{4e-4, 4e-3};
  const auto is_alike = [&](std::size_t link) {
    const Arm& arm = *runner_.own_world().arm();
    const Transform pose = arm.pose(link, a);
    return PoseRegion{.centre = pose, .orientation = with_translation(pose, {}), .tolerance = alike}
        .contains(arm.pose(link, b));
  };
  return std::ranges::all_of(step.scene_changes, [&](const SceneChange& change) {
    using enum SceneChange::Operation;
    if (!depends_on_robot(change) || std::ranges::equal(a, b)) return true;
    const bool is_by_carrier = change.operation == attach || change.operation == detach;
    return is_by_carrier && carried_.contains(change.name) &&
           std::ranges::all_of(carriers_, is_alike);
  });
}

std::size_t SceneTree::after(const StepStart& start, bool is_exact) {
  const Query& step = steps_[start.step];
  if (!has_changes(step)) return start.scene;
  for (const std::size_t child : scenes_[start.scene].children) {
    const State& state = scenes_[child].state;
    if (scenes_[child].step == start.step &&
        (is_exact && std::ranges::any_of(step.scene_changes, depends_on_robot)
             ? std::ranges::equal(state, start.state)
             : are_alike(step, state, start.state)))
      return child;
  }
  scenes_[start.scene].children.push_back(scenes_.size());
  scenes_.push_back({start.scene, start.step, to_state(start.state)});
  return scenes_.size() - 1;
}

// A scene's number is greater than its parent's.
std::vector<std::size_t> SceneTree::undo_towards(std::size_t scene) {
  CallContext unstoppable(quiet_hooks());
  std::vector<std::size_t> to_make;
  for (std::size_t here = current_.value(); here != scene;) {
    if (scene > here) {
      to_make.push_back(std::exchange(scene, scenes_[scene].parent));
    } else {
      undos_.back()(unstoppable);
      undos_.pop_back();
      current_ = here = scenes_[here].parent;
    }
  }
  return to_make;
}

std::vector<std::size_t> SceneTree::restore_towards(std::size_t scene) {
  CallContext unstoppable(quiet_hooks());
  std::vector<std::size_t> to_make;
  for (; scene != current_; scene = scenes_[scene].parent) {
    const auto saved = std::ranges::find(saved_, scene, &decltype(saved_)::value_type::first);
    if (saved != saved_.end()) saved_.splice(saved_.begin(), saved_, saved);
    if (saved != saved_.end() || scene == 0) {
      current_.reset();
      (scene == 0 ? first_ : saved->second)(unstoppable);
      current_ = scene;
      break;
    }
    to_make.push_back(scene);
  }
  return to_make;
}

void SceneTree::enter(std::size_t scene) {
  constexpr std::size_t most_saved = 24;
  CallContext unstoppable(quiet_hooks());
  World& world = runner_.own_world();
  const bool is_map = world.grid() != nullptr;
  for (auto to_make = is_map ? undo_towards(scene) : restore_towards(scene); !to_make.empty();
       to_make.pop_back()) {
    const Branch& next = scenes_[to_make.back()];
    const Query& step = steps_[next.step];
    World::RollBack undo = is_map ? world.checkpoint({&step, 1}, unstoppable) : nullptr;
    try {
      runner_.change(starting_at(step, world.joint_names(), next.state), runner_.cancelled());
    } catch (const Error& error) {
      throw StepError(next.step, step, error);
    }
    current_ = to_make.back();
    if (is_map) undos_.push_back(std::move(undo));
    if (is_map || !is_saving_ || to_make.size() > most_saved) continue;
    saved_.emplace_front(*current_, world.checkpoint(steps_, unstoppable));
    if (saved_.size() > most_saved) saved_.pop_back();
  }
}

}  // namespace vernier::host
