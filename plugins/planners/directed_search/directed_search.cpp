#include "directed_search.hpp"

#include "lib/search/cost_guard.hpp"
#include "lib/search/field/straightening.hpp"

namespace vernier::directed {
namespace {

using field::Route;

Route straightened(const Route& route, const MotionCosts& costs, Context context) {
  return field::straighten(
      route, [&](GridPoint from, GridPoint to) { return costs.whole({from, to}); }, context);
}

/// Tells whether a route has more than one hairpin bend in 30 cells.
bool is_zigzag(const Route& route, const Frame& frame) {
  double cells = 0;
  for (std::size_t i = 1; i < route.size(); ++i) {
    const GridMotion last{route[i - 1].at, route[i].at};
    cells += std::hypot(last.to.x - last.from.x, last.to.y - last.from.y);
    if (i > 1 && turn_between({route[i - 2].at, last.from}, last, frame) > 1.6) cells -= 30;
  }
  return cells < 0;
}

}  // namespace

double turning_of(const Route& route, const Frame& frame) {
  double sum = 0;
  for (std::size_t i = 2; i < route.size(); ++i)
    sum += turn_between({route[i - 2].at, route[i - 1].at}, {route[i - 1].at, route[i].at}, frame);
  return sum;
}

std::optional<Route> DirectedSearch::find_cheapest(const MotionCosts& costs, GridPoint start,
                                                   GridPoint goal, Context context) {
  // A goal on a small summit is out of reach, which only a search from that end soon shows.
  Task task{start, goal, headings_, /*is_backwards=*/true};
  task.most_expansions = 200;
  is_goal_cut_off_ = !back_.run(costs, task, context) && back_.is_exhausted();
  if (is_goal_cut_off_) return std::nullopt;
  std::optional<Route> route = outward_.run(costs, {start, goal}, context);
  // On steep ground, the headings that are allowed may all lie between those 16.
  needs_all_headings_ = !route && headings_ > 16;
  return !needs_all_headings_ ? route : outward_.run(costs, {start, goal, headings_}, context);
}

std::optional<Route> DirectedSearch::save_turns(const MotionCosts& costs, const Route& cheapest,
                                                double turn_cost, double greed, Context context) {
  const GridPoint goal = cheapest.back().at;
  Task task{cheapest.front().at, goal, headings_, /*is_backwards=*/true, turn_cost};
  task.estimate = [&](Cell cell, double least) {
    if (const double known = outward_.settled_cost(cell); known < blocked) return greed * known;
    // The first search would have settled this cell, if it could be reached for less than this.
    double onward = 0;
    costs.least(std::array{GridMotion{centre(cell), goal}}, &onward);
    return greed * std::max(least, cheapest.back().spent - onward);
  };
  if (greed == 0) task.estimate = nullptr;
  // The longest moves gain little on a route that 16 headings have found and that does not zigzag.
  if (greed > 0 && !needs_all_headings_) task.headings = std::min(headings_, 48);
  const std::optional<Route> route = back_.run(costs, task, context);
  return route ? std::optional(straightened(*route, costs, context)) : std::nullopt;
}

std::optional<Route> DirectedSearch::plan(const MotionCosts& costs, GridPoint start, GridPoint goal,
                                          Context context) {
  const std::optional<Route> cheapest = find_cheapest(costs, start, goal, context);
  if (!cheapest) return std::nullopt;
  const Frame& frame = costs.cells.frame;
  Route best = straightened(*cheapest, costs, context);
  if (best.back().spent <= costs.min_cost * frame.length(start, goal) * (1 + 1e-9)) return best;

  search::run_cost_guard(context, [&](Context limited) {
    constexpr int most_rounds = 4;
    const bool is_steep = is_zigzag(best, frame);
    double turn_cost = turn_cost_.value_or(costs.min_cost * frame.length({0, 0}, {1, 0}));
    const auto with_turns = [&](const Route& route) {
      return route.back().spent + turn_cost * turning_of(route, frame);
    };
    for (int round = 0; round < most_rounds; ++round) {
      // The heuristic knows nothing of turns, so it is raised by their share in the best route.
      const double greed = with_turns(best) / best.back().spent;
      std::optional<Route> route =
          save_turns(costs, *cheapest, turn_cost, is_steep ? 0 : greed, limited);
      if (!route) return;
      if (!turn_cost_ && route->back().spent > cheapest->back().spent * (1 + 1e-12)) {
        turn_cost /= 4;
        continue;
      }
      if (with_turns(*route) >= with_turns(best)) return;
      best = std::move(*route);
      if (!turn_cost_ || is_steep) return;
    }
  });
  return best;
}

}  // namespace vernier::directed
