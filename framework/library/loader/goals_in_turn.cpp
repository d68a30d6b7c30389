#include "loader/goals_in_turn.hpp"

#include <algorithm>
#include <cmath>
#include <vernier/subcontext.hpp>

namespace vernier::host {

struct GoalsInTurn::Search {
  StateView start;
  /// The goals for the next round.
  std::vector<State> open{};
  std::optional<Path> best{};
  /// No other goal is worth trying unless it may cost less.
  double cost_to_beat = std::numeric_limits<double>::infinity();
  /// What the planner last said of a goal that it could not reach.
  std::string cause{};
};

std::optional<Path> GoalsInTurn::plan_to_any(StateView start, GoalSet& goals, Context context) {
  // Each round looks for new goals this many times. The first slice is this share of the time.
  constexpr int draws_per_round = 8;
  constexpr double first_share = 1.0 / 32;
  Search search{start};
  std::size_t count = 0;
  const auto draw = [&] {
    const Path more = goals.draw(count, context);
    for (std::size_t i = 0; i < more.size(); ++i)
      search.open.emplace_back(more[i].begin(), more[i].end());
    count += more.size();
  };
  draw();
  for (double slice = std::min(first_share * context.time_left(), 1.0);;) {
    const bool is_last = search.open.size() == 1 && goals.ends_at(count);
    for (const State& goal : std::exchange(search.open, {})) {
      if (!context.stopped())
        try_goal(goal, is_last ? context.time_left() : slice, search, context);
    }
    if (search.best) return std::move(search.best);
    context.throw_if_stopped();
    if (search.open.empty() && goals.ends_at(count)) break;
    if (!search.open.empty()) slice *= 2;
    for (int i = 0; i < draws_per_round; ++i) draw();
  }
  context.explain(search.cause);
  return std::nullopt;
}

void GoalsInTurn::try_goal(const State& goal, double seconds, Search& search,
                           Context context) const {
  const double least_cost =
      costs_ != nullptr ? costs_->least_per_length() * space_.distance(search.start, goal) : 0;
  if (least_cost >= search.cost_to_beat) return;
  Subcontext slice(context, seconds);
  // An anytime planner has shown that the goal can be reached, and gets the rest of the time.
  slice.on_report = [&](States states) {
    slice.lift_time_limit();
    context.report(
        {states.dimension, {states.values, states.values + states.count * states.dimension}});
  };
  std::optional<Path> path;
  try {
    path = planner_->plan({search.start, goal}, slice.context());
  } catch (const Error& error) {
    if (error.status() == Status::timeout) return search.open.push_back(goal);
    throw Error(error.status(), *error.what() != '\0' ? error.what() : slice.message());
  }
  if (!path) {
    search.cause = slice.message();
    return;
  }
  // A path that cannot be measured ends the search too, for the final check to refuse.
  const bool is_measured =
      costs_ != nullptr && !path->empty() && path->dimension == goal.size() &&
      std::ranges::all_of(path->values, [](double x) { return std::isfinite(x); });
  const double cost = is_measured ? costs_->cost_of(*path) : 0;
  if (search.best && cost >= search.cost_to_beat) return;
  search.best = std::move(path);
  search.cost_to_beat = cost;
}

}  // namespace vernier::host
