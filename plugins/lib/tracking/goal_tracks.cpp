#include "lib/tracking/goal_tracks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "lib/tracking/tracker.hpp"

namespace vernier::tracking {

void GoalTracker::describe(Description& about) {
  about.needs_scene = true;
  about.follows_scene = true;
  about.real("position_tolerance", standard_tolerance.distance, "How far the tool may stray")
      .at_least(1e-4)
      .at_most(1)
      .unit("m");
  about.real("orientation_tolerance", standard_tolerance.angle, "How far it may be turned")
      .at_least(1e-3)
      .at_most(1.5)
      .unit("rad");
}

GoalTracker::GoalTracker(const Setup& setup, std::string title)
    : arm_(setup),
      collisions_(setup.checker()),
      title_(std::move(title)),
      tolerance_{setup["position_tolerance"].real(), setup["orientation_tolerance"].real()} {}

void GoalTracker::require_valid_goal(const MotionRequest& request, Context context) const {
  const State& goal = request.goals.front().state;
  if (request.goals.size() > 1 || goal.empty()) return;
  // A goal outside a kept region is still followed, to say how far the arm gets.
  const std::string fault = request.host.find<GoalChecker>()->why_invalid(goal, context);
  if (!fault.empty() &&
      (arm_->space().joint_past_limit(goal) != nullptr || !collisions_->is_free(goal, context)))
    throw Error(Status::invalid_goal, fault);
}

State GoalTracker::anchor_for(const State& start) const {
  // A real arm reports its joints a little off where they were sent.
  constexpr double near = 0.01;
  const auto known = std::ranges::find_if(
      anchors_, [&](const auto& each) { return arm_->space().distance(each.first, start) < near; });
  return known != anchors_.end() ? known->second : start;
}

MotionResult GoalTracker::reach(const MotionRequest& request,
                                const std::vector<GoalTracks>& choices, Context context) {
  constexpr std::size_t most_listed = 3;
  constexpr std::size_t most_anchors = 64;
  require_valid_goal(request, context);
  std::deque<Course> courses;
  for (const GoalTracks& each : choices)
    courses.emplace_back(*arm_, each.tracks, request.goals[each.goal_index]);
  std::vector<std::size_t> order(choices.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::round(1e3 * courses[i].extent(static_cast<double>(courses[i].last())));
  });

  const State anchor = anchor_for(request.start);
  // For each goal, this holds the greatest share of the way and what stopped the arm there.
  std::vector<std::pair<double, std::string>> failures(request.goals.size(), {-1, ""});
  for (const bool searches : {false, true}) {
    for (const std::size_t i : order) {
      const MotionGoal& goal = request.goals[choices[i].goal_index];
      const Follower follower(courses[i], *arm_, request, context);
      const Deviation& leeway = courses[i].leeway();
      if (searches && follower.self_motions(request.start).empty() &&
          leeway.distance + leeway.angle == 0)
        continue;
      Trail trail =
          searches ? follow_by_search(follower, 0, {&request.start, 1}, goal.state, Effort::medium)
                   : follow_directly(follower, request.start, anchor, goal.state);
      // A goal with wide tolerances may be met before the end of a line.
      const auto is_met = [&](const PoseRegion& region) {
        return region.contains(arm_->pose(region.link, trail.path.back()));
      };
      if (has_arrived(trail, courses[i]) ||
          (!goal.poses.empty() && !request.via && std::ranges::all_of(goal.poses, is_met))) {
        const State end(trail.path.back().begin(), trail.path.back().end());
        anchors_.emplace_front(end, searches ? end : anchor);
        anchors_.resize(std::min(anchors_.size(), most_anchors));
        return {std::move(trail.path), choices[i].goal_index, choices[i].tracks};
      }
      auto& failure = failures[choices[i].goal_index];
      if (const double share = courses[i].share(trail.place()); share > failure.first + 1e-3) {
        failure = {share, courses[i].how_far(trail.place()) + ", where " +
                              follower.why_stopped(trail, goal.state)};
      }
    }
  }

  context.count("line_fraction", std::ranges::max(failures).first);
  if (failures.size() == 1) throw Error(Status::no_path, title_ + " " + failures[0].second);
  std::vector<std::string> causes;
  for (std::size_t i = 0; i < std::min(failures.size(), most_listed); ++i)
    causes.push_back(fmt::format("{} to goal {} {}", title_, i, failures[i].second));
  if (failures.size() > most_listed) causes.emplace_back("and so on");
  throw Error(Status::no_path, fmt::to_string(fmt::join(causes, "; ")));
}

}  // namespace vernier::tracking
