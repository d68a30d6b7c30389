#include "drive/replanning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/plugin.hpp>

namespace vernier::host {
namespace {

/// A run between cell centres is cut at each centre, so a grid planner replans from one.
Path cut_into_cells(const Path& path, const Frame& frame) {
  Path pieces;
  pieces.add(path.front());
  for (std::size_t i = 1, states = path.size(); i < states; ++i) {
    const Point from = to_point(path[i - 1]);
    const Point to = to_point(path[i]);
    const GridPoint a = frame.to_grid(from);
    const GridPoint b = frame.to_grid(to);
    const int count =
        static_cast<int>(std::ceil(std::max(std::abs(b.x - a.x), std::abs(b.y - a.y))));
    for (int piece = 1; piece < count; ++piece) {
      pieces.add(Point{from.x + (to.x - from.x) * piece / count,
                       from.y + (to.y - from.y) * piece / count});
    }
    if (from != to) pieces.add(to);
  }
  return pieces;
}

/// Calls `visit(cell)` for each cell that a ray enters within `range`, while that returns true.
template <class Visit>
void walk_ray(const Frame& frame, GridPoint origin, double bearing, double range, Visit visit) {
  const double dx = std::cos(bearing - frame.yaw) / frame.cell_width();
  const double dy = std::sin(bearing - frame.yaw) / frame.cell_height();
  const auto first_cell = [](double at, double towards) {
    return static_cast<int>(towards < 0 ? std::ceil(at) - 1 : std::floor(at));
  };
  Cell cell{first_cell(origin.x, dx), first_cell(origin.y, dy)};
  const double per_x = 1 / std::abs(dx);
  const double per_y = 1 / std::abs(dy);
  double next_x = (dx < 0 ? origin.x - cell.x : cell.x + 1 - origin.x) * per_x;
  double next_y = (dy < 0 ? origin.y - cell.y : cell.y + 1 - origin.y) * per_y;
  while (frame.contains(cell) && visit(cell) && std::min(next_x, next_y) <= range) {
    if (next_x < next_y) {
      cell.x += dx < 0 ? -1 : 1;
      next_x += per_x;
    } else {
      cell.y += dy < 0 ? -1 : 1;
      next_y += per_y;
    }
  }
}

}  // namespace

Replanning::Replanning(const World& world, const PlannerConfig& planner_config, Prior prior,
                       double step, CallContext& call)
    : truth_(world.grid()->view()),
      belief_(truth_.frame, std::move(prior)),
      believed_(world_on_grid(world, Object(detail::lend_object(belief_)), call)),
      planner_(planner_config, believed_->dependencies(), call),
      stages_(planner_config, *believed_, nullptr, call),
      time_limit_(planner_config.time_limit),
      step_(step > 0 ? step : std::min(truth_.frame.cell_width(), truth_.frame.cell_height())) {}

void Replanning::sense(const Scan& scan) {
  const Frame& frame = truth_.frame;
  const GridPoint origin = frame.to_grid({scan.pose.x, scan.pose.y});
  // A range ends on the face of the cell that it hit, up to the rounding of a float.
  const double slack = 0.01 * std::min(frame.cell_width(), frame.cell_height());
  for (std::size_t ray = 0; ray < scan.ranges.size(); ++ray) {
    const auto range = seen_range(scan, ray);
    if (!range) continue;
    walk_ray(frame, origin, scan.bearing(ray), *range + slack, [&](Cell cell) {
      const float cost = truth_.costs[frame.index(cell)];
      belief_.learn(cell, cost);
      return cost < blocked;
    });
  }
}

void Replanning::feel_around(Point position) {
  const Frame& frame = truth_.frame;
  const GridPoint at = frame.to_grid(position);
  const auto reach = [&](double cell_size, int most) {
    return static_cast<int>(std::min<double>(believed_->space().radius / cell_size, most)) + 3;
  };
  const int reach_x = reach(frame.cell_width(), frame.width);
  const int reach_y = reach(frame.cell_height(), frame.height);
  const Cell here{static_cast<int>(at.x), static_cast<int>(at.y)};
  const Box box =
      frame.clip({here.x - reach_x, here.y - reach_y, here.x + reach_x + 1, here.y + reach_y + 1});
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) belief_.learn({x, y}, truth_.cost({x, y}));
  }
}

bool Replanning::absorb(const Trip& trip, CallContext& call) {
  const Belief::News news = belief_.publish();
  if (!news.new_costs && !news.new_obstacles) return false;
  believed_->update_checker(call);
  if (news.new_costs || next_ >= plan_.size()) return true;
  // Obstacles off the plan make no other plan cheaper, so the plan stands.
  const std::size_t here = next_ - 1;
  const States ahead{plan_[here].data(), plan_.size() - here, 2};
  return to_point(plan_.back()) != trip.goal() ||
         believed_->checker().check_path(ahead, call.context()).has_value();
}

Path Replanning::plan(const Endpoints& ends, double horizon, CallContext& call) {
  call.set_time_limit(time_limit_);
  return stages_.improve(
      {planner_.run({ends.start, ends.goal, horizon}, call), ends, planner_.plugin()}, call);
}

Path Replanning::plan_from(const Trip& trip, double horizon, CallContext& call) {
  const Endpoints ends{{trip.position().x, trip.position().y}, {trip.goal().x, trip.goal().y}};
  const Context context = call.context();
  for (;;) {
    try {
      if (!believed_->checker().is_free(ends.start, context) ||
          !believed_->checker().is_free(ends.goal, context)) {
        throw Error(Status::no_path, "the robot's map shows the start or the goal as blocked");
      }
      return plan(ends, horizon, call);
    } catch (const Error& error) {
      // Only what the sensor has seen can show that the goal is out of reach.
      call.lift_time_limit();
      if (error.status() != Status::no_path || !belief_.doubt_prior()) throw;
      believed_->update_checker(call);
    }
  }
}

void Replanning::replan(const Trip& trip, double horizon, CallContext& call) {
  const Stopwatch stopwatch;
  const Path path = plan_from(trip, horizon, call);
  const bool first = !std::exchange(planned_before_, true);
  call.context().count(first ? "first_plan_s" : "replan_s", stopwatch.seconds());
  call.context().count("planning_s", stopwatch.seconds());
  call.context().count("replans", first ? 0 : 1);
  plan_ = cut_into_cells(path, truth_.frame);
  next_ = 1;
  if (plan_.size() == 1) {
    throw Error(Status::invalid_path,
                "the path from " + planner_.title() + " does not leave the start");
  }
}

void Replanning::advance(Trip& trip, CallContext& call) {
  for (double moved = 0; moved < step_ * (1 - 1e-9) && next_ < plan_.size(); ++next_) {
    const Point target = to_point(plan_[next_]);
    if (!trip.can_reach(target)) {
      // No ray met this obstacle. A real robot's bumpers or proximity sensors would.
      feel_around(trip.position());
      if (!absorb(trip, call)) {
        throw Error(Status::invalid_path,
                    fmt::format("the path from {} is blocked on the way to {}", planner_.title(),
                                spell_state(plan_[next_])));
      }
      call.context().count("near_misses", 1);
      plan_ = {};
      return;
    }
    trip.move_to(target);
    moved += believed_->space().distance(plan_[next_ - 1], plan_[next_]);
  }
}

void Replanning::drive(Trip& trip, CallContext& call) {
  while (!trip.arrived()) {
    const Scan scan = trip.scan();
    sense(scan);
    if (absorb(trip, call) || next_ >= plan_.size()) {
      replan(trip, 2 * std::max(scan.range_max, step_), call);
    }
    trip.remember(scan, plan_, next_);
    advance(trip, call);
  }
}

void Replanning::draw(const Endpoints& ends, CallContext& call) {
  call.context().trace("sensed", TraceShape::cells, belief_.seen_runs());
  try {
    plan(ends, unbounded, call);
  } catch (const Error&) {
    return;  // The trip has its own result, and a failed search draws as much as any.
  }
}

}  // namespace vernier::host
