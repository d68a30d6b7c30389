#include "drive/trip.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace vernier::host {
namespace {

std::array<double, 2> as_state(Point point) { return {point.x, point.y}; }

double heading_between(Point from, Point to, const Space& space) {
  return std::atan2((to.y - from.y) * space.joints[1].weight,
                    (to.x - from.x) * space.joints[0].weight);
}

/// Whether `next` carries straight on from the route's last motion.
bool continues(const Path& route, Point next) {
  const Point a = to_point(route[route.size() - 2]);
  const Point b = to_point(route.back());
  const Point before{b.x - a.x, b.y - a.y};
  const Point after{next.x - b.x, next.y - b.y};
  const double along = before.x * after.x + before.y * after.y;
  return before == Point{} || std::abs(before.x * after.y - before.y * after.x) < 1e-12 * along;
}

}  // namespace

std::optional<double> seen_range(const Scan& scan, std::size_t ray) {
  const double range = scan.ranges[ray];
  if (std::isinf(range)) return range > 0 ? scan.range_max : 0;
  if (range >= scan.range_min && range <= scan.range_max) return range;
  return std::nullopt;
}

Trip::Trip(const World& truth, const Instance& sensor, const Endpoints& ends,
           std::int64_t max_steps, CallContext& call, Path& route, Trace* trace)
    : truth_(truth),
      sensor_instance_(sensor),
      sensor_(sensor.require<Sensor>()),
      goal_(to_point(ends.goal)),
      max_steps_(max_steps),
      call_(call),
      route_(route),
      trace_(trace),
      pose_{ends.start[0], ends.start[1],
            heading_between(to_point(ends.start), goal_, truth.space())},
      straight_distance_(truth.space().distance(ends.start, ends.goal)) {
  route_.add(ends.start);
  route_.add(ends.start);
  call_.context().count("steps", 0);
}

Scan Trip::scan() {
  const Context context = call_.context();
  context.throw_if_stopped();
  if (steps_++ == max_steps_) {
    throw Error(Status::timeout,
                fmt::format("the goal was not reached in {} steps; drive.max_steps "
                            "sets that limit",
                            max_steps_));
  }
  context.count("steps", 1);
  const double left = truth_.space().distance(as_state(position()), as_state(goal_));
  context.progress(std::max(0.0, 1 - left / straight_distance_));
  return call_.invoke(sensor_instance_.title(), [&] { return sensor_->scan(pose_, context); });
}

bool Trip::can_reach(Point point) const {
  return call_.invoke(truth_.checker_title(), [&] {
    return truth_.checker().is_free(as_state(position()), as_state(point), call_.context());
  });
}

void Trip::move_to(Point point) {
  if (point == position()) return;
  travelled_ += truth_.space().distance(as_state(position()), as_state(point));
  turn_to(heading_between(position(), point, truth_.space()));
  pose_ = {point.x, point.y, pose_.heading};
  if (continues(route_, point)) route_.values.resize(route_.values.size() - 2);
  route_.add(point);
}

void Trip::turn_to(double heading) {
  const double turn = heading - std::exchange(pose_.heading, heading);
  call_.context().count("turning", std::abs(std::remainder(turn, 2 * std::numbers::pi)));
}

Trace::Moment* Trip::remember(const Scan& scan, const Path& plan, std::size_t next) {
  constexpr std::size_t most_moments = 400;
  constexpr std::size_t most_points = 180;
  if (trace_ == nullptr || (steps_ - 1) % moment_stride_ != 0) return nullptr;
  auto& moments = trace_->moments;
  if (moments.size() == most_moments) {
    for (std::size_t i = 1; i < most_moments / 2; ++i) moments[i] = std::move(moments[2 * i]);
    moments.resize(most_moments / 2);
    moment_stride_ *= 2;
  }
  Trace::Moment& moment = moments.emplace_back(Trace::Moment{travelled_, pose_});
  const auto& joints = truth_.space().joints;
  // A scan that does not go all round is drawn as a wedge.
  if (std::abs(scan.bearing(scan.ranges.size()) - scan.bearing(0)) < 6.2)
    moment.scan = {pose_.x, pose_.y};
  for (std::size_t ray = 0; ray < scan.ranges.size(); ray += scan.ranges.size() / most_points + 1) {
    const double range = seen_range(scan, ray).value_or(0);
    moment.scan.push_back(pose_.x + range * std::cos(scan.bearing(ray)) / joints[0].weight);
    moment.scan.push_back(pose_.y + range * std::sin(scan.bearing(ray)) / joints[1].weight);
  }
  for (std::size_t i = next; i < plan.size(); i += (plan.size() - next) / most_points + 1) {
    moment.plan.insert(moment.plan.end(), plan[i].begin(), plan[i].end());
  }
  return &moment;
}

}  // namespace vernier::host
