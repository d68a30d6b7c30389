#include "run/goal_states.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "scene_world/scene_world.hpp"
#include "tool/constrained_checker.hpp"

namespace vernier::host {
namespace {

/// Before planning, guesses are made in rounds of this many, and so many of the nearest solutions
/// are listed. More would spread a search too thinly.
constexpr std::size_t first_guesses = 16;
constexpr std::size_t first_solutions = 3;
/// An arm with joints to spare has endless solutions. This many are enough.
constexpr std::size_t most_solutions = 1024;

}  // namespace

GoalStates::GoalStates(const Task& task, const World& world, const Checker& checker,
                       CallContext& call)
    : world_(world), checker_(checker), start_(task.start), faults_(task.goals.size()) {
  for (std::size_t i = 0; i < task.goals.size(); ++i) {
    if (task.goals[i].takes_any_heading) {
      add_headings(i, task.goals[i].state, call);
      continue;
    }
    if (task.goals[i].poses.empty()) {
      add_state(i, task.goals[i].state, call);
      continue;
    }
    const CheckedSolver& solver = with_arm(world).solver(call);
    arm_ = &solver.arm();
    sources_.push_back(
        {i, {solver, task.goals[i].poses, start_, call.context().seed() * task.goals.size() + i}});
    for (const PoseRegion& kept : task.kept) sources_.back().sampler.aim_within(kept);
  }
  call.invoke(world.checker_title(), [&] { find_first(call.context()); });
  if (listed_.empty()) give_up(call);
  std::ranges::stable_sort(listed_, {}, &Found::distance);
}

void GoalStates::add_state(std::size_t goal_index, const State& state, CallContext& call) {
  try {
    world_.require_valid(state, End::goal, call);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_goal) throw;
    faults_[goal_index] = error.what();
    return;
  }
  has_excused_contacts_ |= world_.excuse_contacts(state, End::goal, call.context());
  if (&checker_ != &world_.checker() && !checker_.is_free(state, call.context())) {
    faults_[goal_index] = "the goal " + checker_.why_blocked(state, call.context());
    return;
  }
  listed_.push_back({state, goal_index, world_.space().distance(start_, state)});
}

void GoalStates::add_headings(std::size_t goal_index, const State& first, CallContext& call) {
  constexpr int count = 72;
  std::vector<double> yaws{first[2], start_[2]};
  for (int i = 0; i < count; ++i) yaws.push_back(2 * std::numbers::pi * i / count);
  const std::size_t before = listed_.size();
  for (const double yaw : yaws) {
    const State state = world_.space().unwrap(State{first[0], first[1], yaw}, start_);
    if (call.invoke(world_.checker_title(),
                    [&] { return checker_.is_free(state, call.context()); }))
      add_state(goal_index, state, call);
  }
  if (listed_.size() > before) return;
  add_state(goal_index, first, call);
  faults_[goal_index] = "no heading is free at the goal. For one, " + faults_[goal_index];
}

void GoalStates::find_first(Context context) {
  if (sources_.empty()) return;
  // Many goals share the patience, but each keeps a tenth of it.
  patience_ = PoseSampler::patience / static_cast<int>(std::min<std::size_t>(sources_.size(), 10));
  do {
    for (std::size_t i = 0; i < std::max(first_guesses, sources_.size()); ++i)
      guess(/*may_excuse=*/true, context);
    for (std::size_t i = 0; i < first_solutions; ++i) release_nearest(context);
  } while (listed_.empty() && !ends_at(0));
}

void GoalStates::guess(bool may_excuse, Context context) {
  context.throw_if_stopped();
  for (std::size_t tried = 0; tried < sources_.size(); ++tried) {
    Source& source = sources_[turn_++ % sources_.size()];
    if (source.failures >= patience_) continue;
    ++source.failures;
    for (const State& state : source.sampler.draw(context)) {
      if (may_excuse) has_excused_contacts_ |= world_.excuse_contacts(state, End::goal, context);
      if (!checker_.is_free(state, context)) {
        if (source.blocked.size() < 16) source.blocked.push_back(state);
        continue;
      }
      source.failures = 0;
      source.sampler.keep(state);
      for (State& turned : arm_->whole_turns_of(state, start_)) {
        const double distance = world_.space().distance(start_, turned);
        waiting_.insert(
            std::ranges::lower_bound(waiting_, distance, std::greater(), &Found::distance),
            {std::move(turned), source.goal_index, distance});
      }
    }
    return;
  }
}

void GoalStates::release_nearest(Context context) {
  if (waiting_.empty()) return;
  // A checker may tell whole turns apart, as for a cable that winds up.
  if (checker_.is_free(waiting_.back().state, context))
    listed_.push_back(std::move(waiting_.back()));
  waiting_.pop_back();
}

Path GoalStates::draw(std::size_t first, Context context) {
  const std::scoped_lock lock(mutex_);
  if (first >= listed_.size() && listed_.size() < most_solutions + faults_.size()) {
    guess(/*may_excuse=*/false, context);
    release_nearest(context);
  }
  Path goals;
  for (std::size_t i = first; i < listed_.size(); ++i) goals.add(listed_[i].state);
  return goals;
}

bool GoalStates::ends_at(std::size_t count) const {
  const std::scoped_lock lock(mutex_);
  const auto is_spent = [&](const Source& source) { return source.failures >= patience_; };
  return count >= listed_.size() && (listed_.size() >= most_solutions + faults_.size() ||
                                     (waiting_.empty() && std::ranges::all_of(sources_, is_spent)));
}

std::pair<State, std::size_t> GoalStates::reached_by(const Path& path) const {
  const Space& space = world_.space();
  const bool has_end = !path.empty() && path.dimension == space.dimension();
  const Found& nearest = *std::ranges::min_element(listed_, {}, [&](const Found& found) {
    return has_end ? space.distance(path.back(), space.unwrap(found.state, path.back())) : 0;
  });
  return {nearest.state, nearest.goal_index};
}

std::string GoalStates::why_none(Source& source, Context context) const {
  if (source.blocked.empty()) return "the goal " + source.sampler.why_unreachable(context);
  std::map<std::string, int> counts;
  for (const State& state : source.blocked) ++counts[checker_.why_blocked(state, context)];
  const auto commonest =
      std::ranges::max_element(counts, {}, [](auto& each) { return each.second; });
  const auto is_free = [&](const State& state) { return world_.checker().is_free(state, context); };
  if (const auto outside = std::ranges::find_if(source.blocked, is_free);
      outside != source.blocked.end()) {
    return "the goal " + checker_.why_blocked(*outside, context);
  }
  return fmt::format("the goal is within reach, but every solution is blocked: {} {}",
                     counts.size() == 1 ? "each" : "typically it", commonest->first);
}

void GoalStates::give_up(CallContext& call) {
  constexpr std::size_t most_listed = 3;
  call.lift_time_limit();
  for (Source& source : sources_) {
    if (source.goal_index >= most_listed) break;
    faults_[source.goal_index] =
        call.invoke(world_.checker_title(), [&] { return why_none(source, call.context()); });
  }
  if (faults_.size() == 1) throw Error(Status::invalid_goal, faults_.front());
  std::string message = fmt::format("none of the {} goals can be used", faults_.size());
  for (std::size_t i = 0; i < std::min(faults_.size(), most_listed); ++i) {
    message += fmt::format("; for goals[{}], {}", i, faults_[i]);
  }
  throw Error(Status::invalid_goal, message + (faults_.size() > most_listed ? "; and so on" : ""));
}

State check_ends(Task task, const World& world, CallContext& call) {
  const Space& space = world.space();
  const bool has_start = !task.start.empty();
  if (has_start) {
    task.start = world.way_out({task.start, task.goals.front().state}).value_or(task.start);
    world.require_valid(task.start, End::start, call);
    for (TaskGoal& goal : task.goals) {
      if (task.tolerance > 0)
        goal.state =
            world.nearest_reachable({task.start, goal.state}, task.tolerance).value_or(goal.state);
    }
  } else if (task.tolerance > 0) {
    return {};
  } else {
    // Any state serves as a first guess, but not for joints that a pose leaves where they start.
    for (const Joint& joint : space.joints)
      task.start.push_back(std::clamp(0.0, joint.lower, joint.upper));
    for (const TaskGoal& goal : task.goals) {
      for (const PoseRegion& pose : goal.poses) {
        if (with_arm(world).arm()->joints_moving(pose.link).size() < space.dimension()) return {};
      }
    }
  }
  if (task.kept.empty()) return GoalStates(task, world, world.checker(), call).reached_by({}).first;
  const CheckedSolver& solver = with_arm(world).solver(call);
  if (has_start) require_start_inside(task, solver.arm());
  const ConstrainedChecker checker(world, solver, kept_by(task, solver.arm()));
  return GoalStates(task, world, checker, call).reached_by({}).first;
}

}  // namespace vernier::host
