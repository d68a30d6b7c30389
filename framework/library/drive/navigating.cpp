#include "drive/navigating.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "drive/crowd.hpp"
#include "drive/odometry.hpp"

namespace vernier::host {
namespace {

/// A Pilot makes the calls that a real robot's program makes through `Navigation`.
class Pilot {
 public:
  Pilot(Trip& trip, const Instance& planner, const Piloting& piloting, CallContext& call)
      : trip_(trip),
        planner_(planner),
        navigator_(planner.require<Navigator>()),
        call_(call),
        crowd_(trip.truth(), piloting.options, trip.position(), trip.goal(), call.context()),
        odometry_(piloting.options["drift"].real(), call.context().seed()),
        piloting_(piloting),
        goal_(trip.goal()) {
    invoke([&](Context context) { navigator_->begin(goal_, context); });
  }

  /// Returns whether the robot has arrived, and adds the planner's time to a list.
  bool take_step(std::vector<double>& step_times) {
    Scan scan = trip_.scan();
    crowd_.obstruct(scan);
    call_.set_time_limit(piloting_.time_limit);
    const Stopwatch stopwatch;
    const std::optional<Pose> waypoint = ask(scan);
    step_times.push_back(stopwatch.seconds());
    call_.lift_time_limit();

    const Pose aim = odometry_.in_truth(waypoint.value_or(odometry_.believed(scan.pose)));
    Path plan;
    plan.add(Point{aim.x, aim.y});
    if (Trace::Moment* moment = trip_.remember(scan, plan, 0)) crowd_.show_in(*moment);
    if (!waypoint) throw Error(Status::no_path, call_.take_message());
    const Pose here = odometry_.believed(scan.pose);
    const bool stays = waypoint->x == here.x && waypoint->y == here.y;
    return drive(stays ? Pose{scan.pose.x, scan.pose.y, aim.heading} : aim) &&
           Point{waypoint->x, waypoint->y} == goal_;
  }

  void end() {
    invoke([&](Context context) { navigator_->end(context); });
  }

 private:
  template <class Body>
  auto invoke(Body body) -> decltype(body(std::declval<Context>())) {
    return call_.invoke(planner_.title(), [&] { return body(call_.context()); });
  }

  std::optional<Pose> ask(Scan scan) {
    if (odometry_.drifts()) {
      // As in the paper, the robot always sees a landmark at the goal.
      const Pose seen = odometry_.believed({trip_.goal().x, trip_.goal().y, 0});
      goal_ = {seen.x, seen.y};
      invoke([&](Context context) { navigator_->correct_goal(goal_, context); });
      scan.pose = odometry_.believed(scan.pose);
      scan.grain = {};
    }
    if (const Frame& map = trip_.truth().grid()->frame(); piloting_.reveals_cells)
      scan.grain = {map.origin.x, map.origin.y, map.step_x, map.step_y,
                    map.yaw,      map.width,    map.height};
    return invoke([&](Context context) { return navigator_->step(scan, context); });
  }

  /// Returns false if the robot's bumper has kept it where it is.
  bool drive(Pose aim) {
    const Point from = trip_.position();
    const Point target{aim.x, aim.y};
    const Crowd::Meeting meeting =
        target == from ? Crowd::Meeting::nothing : crowd_.meeting(from, target);
    if (meeting == Crowd::Meeting::unseen) {
      call_.context().count("near_misses", 1);
      crowd_.pass_step(from, from, call_.context());
      return false;
    }
    const Pose reached = odometry_.drive(trip_.pose(), aim);
    const Point to{reached.x, reached.y};
    if (!std::isfinite(to.x + to.y + reached.heading) || meeting == Crowd::Meeting::seen ||
        !trip_.can_reach(to)) {
      throw Error(
          Status::invalid_path,
          fmt::format("{} steered from ({:.6g}, {:.6g}) to {}, and that way is blocked{}",
                      planner_.title(), from.x, from.y, spell_state(State{to.x, to.y}),
                      meeting == Crowd::Meeting::seen ? " by a person or a door in its scan" : ""));
    }
    trip_.move_to(to);
    trip_.turn_to(reached.heading);
    crowd_.pass_step(from, to, call_.context());
    return true;
  }

  Trip& trip_;
  const Instance& planner_;
  std::shared_ptr<Navigator> navigator_;
  CallContext& call_;
  Crowd crowd_;
  Odometry odometry_;
  const Piloting& piloting_;
  /// This is the goal as the navigator knows it.
  Point goal_;
};

void count_step_times(std::vector<double> times, Context context) {
  if (times.empty()) return;
  std::sort(times.begin(), times.end());
  context.count("planning_s", std::accumulate(times.begin(), times.end(), 0.0));
  context.count("step_p99_s", times[times.size() * 99 / 100]);
}

}  // namespace

void navigate(Trip& trip, const Instance& planner, const Piloting& piloting, CallContext& call) {
  Pilot pilot(trip, planner, piloting, call);
  std::vector<double> step_times;
  std::exception_ptr failure;
  try {
    for (bool has_arrived = trip.arrived(); !has_arrived;)
      has_arrived = pilot.take_step(step_times);
  } catch (const Error&) {
    failure = std::current_exception();
  }
  call.lift_time_limit();
  count_step_times(std::move(step_times), call.context());
  pilot.end();
  if (failure) std::rethrow_exception(failure);
  if (!trip.arrived())
    call.context().count("goal_offset", std::hypot(trip.goal().x - trip.position().x,
                                                   trip.goal().y - trip.position().y));
}

}  // namespace vernier::host
