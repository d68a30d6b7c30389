#include "drive/navigating.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vernier::host {
namespace {

void take_step(Trip& trip, const Instance& planner, Navigator& navigator, double time_limit,
               CallContext& call, std::vector<double>& step_times) {
  const Scan scan = trip.scan();
  call.set_time_limit(time_limit);
  const Stopwatch stopwatch;
  const auto waypoint =
      call.invoke(planner.title(), [&] { return navigator.step(scan, call.context()); });
  step_times.push_back(stopwatch.seconds());
  call.lift_time_limit();
  if (!waypoint) throw Error(Status::no_path, call.take_message());

  const Point target{waypoint->x, waypoint->y};
  Path plan;
  plan.add(target);
  if (!std::isfinite(target.x + target.y + waypoint->heading) || !trip.can_reach(target)) {
    throw Error(
        Status::invalid_path,
        fmt::format("{} steered from ({:.6g}, {:.6g}) to {}, and that way is blocked",
                    planner.title(), trip.position().x, trip.position().y, spell_state(plan[0])));
  }
  trip.remember(scan, plan, 0);
  trip.move_to(target);
  trip.turn_to(waypoint->heading);
}

void count_step_times(std::vector<double> times, Context context) {
  if (times.empty()) return;
  std::sort(times.begin(), times.end());
  context.count("planning_s", std::accumulate(times.begin(), times.end(), 0.0));
  context.count("step_p99_s", times[times.size() * 99 / 100]);
}

}  // namespace

void navigate(Trip& trip, const Instance& planner, double time_limit, CallContext& call) {
  const auto navigator = planner.require<Navigator>();
  call.invoke(planner.title(), [&] { navigator->begin(trip.goal(), call.context()); });
  std::vector<double> step_times;
  std::exception_ptr failure;
  try {
    while (!trip.arrived()) take_step(trip, planner, *navigator, time_limit, call, step_times);
  } catch (const Error&) {
    failure = std::current_exception();
  }
  call.lift_time_limit();
  count_step_times(std::move(step_times), call.context());
  call.invoke(planner.title(), [&] { navigator->end(call.context()); });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace vernier::host
