#include "motions/free/goal_states.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "lib/kinematics/travel.hpp"
#include "motions/free/goal_region.hpp"

namespace vernier::free_motion {
namespace {

/// Before planning, guesses are made in rounds of this many, and so many of the nearest solutions
/// are listed. More would spread a search too thinly.
constexpr std::size_t first_guesses = 16;
constexpr std::size_t first_solutions = 3;
/// An arm with joints to spare has endless solutions. This many are enough.
constexpr std::size_t most_solutions = 1024;

}  // namespace

GoalStates::GoalStates(const MotionRequest& request, const Arm& arm, const Checker& collisions,
                       Object robot, Context context)
    : arm_(arm),
      collisions_(collisions),
      checker_(request.host.find<Checker>()),
      goal_checker_(request.host.find<GoalChecker>()),
      solver_(request.host.find<IkSolver>()),
      start_(request.start),
      faults_(request.goals.size()),
      has_poses_(std::ranges::any_of(request.goals,
                                     [](const MotionGoal& goal) { return !goal.poses.empty(); })) {
  for (std::size_t i = 0; i < request.goals.size(); ++i) {
    const MotionGoal& goal = request.goals[i];
    if (goal.takes_any_heading) {
      add_headings(i, goal.state, context);
    } else if (goal.poses.empty()) {
      add_state(i, goal.state, context);
    } else {
      sources_.push_back(
          {i, {arm, *solver_, goal.poses, start_, context.seed() * request.goals.size() + i}});
      for (const PoseRegion& kept : request.kept) sources_.back().sampler.aim_within(kept);
    }
    if (request.tolerance + request.yaw_tolerance > 0 && robot.find<Vehicle>())
      add_region(i, request, robot, context);
  }
  find_first(context);
  if (listed_.empty()) give_up(context);
  std::ranges::stable_sort(listed_, {}, &Found::distance);
}

void GoalStates::add_state(std::size_t goal_index, const State& state, Context context) {
  faults_[goal_index] = goal_checker_->why_invalid(state, context);
  if (faults_[goal_index].empty()) listed_.push_back({state, goal_index, distance_to(state)});
}

void GoalStates::add_headings(std::size_t goal_index, const State& first, Context context) {
  constexpr int count = 72;
  std::vector<double> yaws{first[2], start_[2]};
  for (int i = 0; i < count; ++i) yaws.push_back(2 * std::numbers::pi * i / count);
  const std::size_t before = listed_.size();
  for (const double yaw : yaws) {
    const State state = arm_.space().unwrap(State{first[0], first[1], yaw}, start_);
    if (checker_->is_free(state, context)) add_state(goal_index, state, context);
  }
  if (listed_.size() > before) return;
  add_state(goal_index, first, context);
  faults_[goal_index] = "no heading is free at the goal. For one, " + faults_[goal_index];
}

void GoalStates::add_region(std::size_t goal_index, const MotionRequest& request, Object robot,
                            Context context) {
  // So many stand in for a goal that is blocked.
  constexpr std::size_t most_first = 6;
  const GoalRegion region(request, request.goals[goal_index]);
  const auto steering = find_steering(robot);
  std::size_t room = faults_[goal_index].empty() ? 0 : most_first;
  bool is_best = true;
  for (const State& pose : region.poses(robot.find<Vehicle>()->chassis(), steering.get())) {
    // The checker passes an overlap at the start, in which the vehicle must not end.
    if (!is_usable(pose, context) || !goal_checker_->why_invalid(pose, context).empty()) continue;
    // It is listed after the exact goal.
    Found found{pose, goal_index, distance_to(request.goals[goal_index].state)};
    if (room == 0 && !(is_best && region.is_worth(pose, steering.get()))) {
      is_best = false;
      reserves_[region.offset_of(pose) > 0.51 ? 1 : 0].push_back(std::move(found));
    } else {
      is_best = false;
      room -= room > 0 ? 1 : 0;
      listed_.push_back(std::move(found));
    }
  }
}

void GoalStates::find_first(Context context) {
  if (sources_.empty()) return;
  // Many goals share the patience, but each keeps a tenth of it.
  patience_ = kinematics::PoseSampler::patience /
              static_cast<int>(std::min<std::size_t>(sources_.size(), 10));
  do {
    for (std::size_t i = 0; i < std::max(first_guesses, sources_.size()); ++i)
      guess(/*may_rest=*/true, context);
    for (std::size_t i = 0; i < first_solutions; ++i) release_nearest(context);
  } while (listed_.empty() && !ends_at(0));
}

void GoalStates::guess(bool may_rest, Context context) {
  context.throw_if_stopped();
  for (std::size_t tried = 0; tried < sources_.size(); ++tried) {
    Source& source = sources_[turn_++ % sources_.size()];
    if (source.failures >= patience_) continue;
    ++source.failures;
    for (const State& state : source.sampler.draw(context)) {
      if (may_rest) goal_checker_->allow_contacts(state, /*only=*/false, context);
      if (!checker_->is_free(state, context)) {
        if (source.blocked.size() < 16) source.blocked.push_back(state);
        continue;
      }
      source.failures = 0;
      source.sampler.keep(state);
      for (State& turned : kinematics::whole_turns_of(arm_, state, start_)) {
        const double distance = distance_to(turned);
        waiting_.insert(
            std::ranges::lower_bound(waiting_, distance, std::greater(), &Found::distance),
            {std::move(turned), source.goal_index, distance});
      }
    }
    return;
  }
}

double GoalStates::distance_to(StateView state) const {
  return has_poses_ ? kinematics::travel_time(arm_.space(), start_, state)
                    : arm_.space().distance(start_, state);
}

Path GoalStates::straight_within(double seconds, Context context) {
  constexpr std::size_t most_tried = 4;
  for (std::size_t i = 1; i <= std::min(waiting_.size(), most_tried); ++i) {
    const Found& far = waiting_[waiting_.size() - i];
    if (far.distance >= seconds) break;
    Path motion{start_.size(), start_};
    motion.add(far.state);
    if (checker_->check_path(motion.states(), context)) continue;
    listed_.push_back(far);
    return motion;
  }
  return {};
}

void GoalStates::release_nearest(Context context) {
  // In seconds. It keeps a goal right at the start from holding back all others for ever.
  constexpr double least_distance = 0.01;
  if (waiting_.empty()) return;
  if (!listed_.empty()) {
    const double nearest = std::ranges::min_element(listed_, {}, &Found::distance)->distance;
    if (waiting_.back().distance > reach_ * std::max(nearest, least_distance)) return;
  }
  // A checker may tell whole turns apart, as for a cable that winds up.
  if (checker_->is_free(waiting_.back().state, context))
    listed_.push_back(std::move(waiting_.back()));
  waiting_.pop_back();
}

Path GoalStates::draw(std::size_t first, Context context) {
  const std::scoped_lock lock(mutex_);
  for (std::vector<Found>& reserve : reserves_) {
    if (first < listed_.size()) break;
    for (Found& each : std::exchange(reserve, {})) listed_.push_back(std::move(each));
  }
  if (first >= listed_.size() && listed_.size() < most_solutions + faults_.size()) {
    reach_ *= 1.1;
    guess(/*may_rest=*/false, context);
    release_nearest(context);
  }
  Path goals;
  for (std::size_t i = first; i < listed_.size(); ++i) goals.add(listed_[i].state);
  return goals;
}

bool GoalStates::ends_at(std::size_t count) const {
  const std::scoped_lock lock(mutex_);
  const auto is_spent = [&](const Source& source) { return source.failures >= patience_; };
  return count >= listed_.size() && reserves_[0].empty() && reserves_[1].empty() &&
         (listed_.size() >= most_solutions + faults_.size() ||
          (waiting_.empty() && std::ranges::all_of(sources_, is_spent)));
}

std::size_t GoalStates::reached_by(const Path& path) const {
  const Space& space = arm_.space();
  const Found& nearest = *std::ranges::min_element(listed_, {}, [&](const Found& found) {
    return space.distance(path.back(), space.unwrap(found.state, path.back()));
  });
  return nearest.goal_index;
}

std::string GoalStates::why_none(Source& source, Context context) const {
  if (source.blocked.empty()) return "the goal " + source.sampler.why_unreachable(context);
  std::map<std::string, int> counts;
  for (const State& state : source.blocked) ++counts[checker_->why_blocked(state, context)];
  const auto commonest =
      std::ranges::max_element(counts, {}, [](auto& each) { return each.second; });
  const auto is_free = [&](const State& state) { return collisions_.is_free(state, context); };
  if (const auto outside = std::ranges::find_if(source.blocked, is_free);
      outside != source.blocked.end()) {
    return "the goal " + checker_->why_blocked(*outside, context);
  }
  return fmt::format("the goal is within reach, but every solution is blocked: {} {}",
                     counts.size() == 1 ? "each" : "typically it", commonest->first);
}

void GoalStates::give_up(Context context) {
  constexpr std::size_t most_listed = 3;
  // The explanation takes a bounded number of guesses, and the deadline must not cut it short.
  vernier_context patient = *context.raw();
  patient.stop_reason = [](void*) noexcept -> vernier_status { return VERNIER_OK; };
  for (Source& source : sources_) {
    if (source.goal_index < most_listed)
      faults_[source.goal_index] = why_none(source, Context(&patient));
  }
  if (faults_.size() == 1) throw Error(Status::invalid_goal, faults_.front());
  std::string message = fmt::format("none of the {} goals can be used", faults_.size());
  for (std::size_t i = 0; i < std::min(faults_.size(), most_listed); ++i) {
    message += fmt::format("; for goals[{}], {}", i, faults_[i]);
  }
  throw Error(Status::invalid_goal, message + (faults_.size() > most_listed ? "; and so on" : ""));
}

}  // namespace vernier::free_motion
