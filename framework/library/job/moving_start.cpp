#include "job/moving_start.hpp"

#include <fmt/format.h>

#include <vernier/blend.hpp>
#include <vernier/dynamics.hpp>

#include "job/braking.hpp"
#include "job/job_call.hpp"
#include "run/joining.hpp"

namespace vernier::host {
namespace {

/// Returns the velocity that each joint is bound to reach. Under a limit on jerk, one that is
/// speeding up goes on doing so for a while.
State peak_velocity(const Step& step, const MotionLimits& limits) {
  State peak = step.start_velocity;
  for (std::size_t j = 0; j < peak.size(); ++j) {
    const double rate = step.start_acceleration[j];
    const double further = peak[j] + rate * std::abs(rate) / (2 * limits.most[2][j]);
    if (std::abs(further) > std::abs(peak[j])) peak[j] = further;
  }
  return peak;
}

void require_plausible(const Step& step, const MotionLimits& limits, const World& world) {
  // A measured speed may be a little over its limit, but not by this factor.
  constexpr double absurd = 1.5;
  constexpr double longest_stop = 1e3;
  const Space& space = world.space();
  if (world.steering() == nullptr && limits.share_of(2, State(space.dimension(), 1), space) == 0) {
    throw Error(Status::invalid_query,
                "'start_velocity' needs limits on acceleration; add the stage `retime`");
  }
  const State peak = peak_velocity(step, limits);
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const Joint& joint = space.joints[j];
    const double speed = std::abs(peak[j]) * (limits.is_planar && j < 2 ? joint.weight : 1);
    if (joint.max_velocity > 0 && speed > absurd * joint.max_velocity) {
      const bool is_rising = peak[j] != step.start_velocity[j];
      refuse_end(End::start, fmt::format("{} '{}' {} {:.6g}, where its limit is {:.6g}{}",
                                         is_rising ? "accelerates" : "moves", joint.name,
                                         is_rising ? "so hard that it must reach" : "at", speed,
                                         joint.max_velocity, joint.angular ? " rad/s" : ""));
    }
  }
  if (std::max(limits.share_of(2, step.start_velocity, space),
               limits.share_of(3, step.start_acceleration, space)) > longest_stop)
    refuse_end(End::start,
               fmt::format("moves so fast that a stop would take over {} s", longest_stop));
}

/// A robot may start faster than the query allows, or be bound to become so before it can brake.
/// This raises the limits of the stop to match, and returns whether it had to.
bool make_room(const Step& step, const World& world, JointRates& rates, SpeedLimits& speeds) {
  constexpr double rounding = 1 + 1e-4;
  constexpr double spare = 1.05;
  const MotionLimits limits = limits_of(rates, speeds, world);
  const Space& space = world.space();
  const State peak = peak_velocity(step, limits);
  bool has_raised = false;
  // Each joint gets only the room that it needs. On a map, x and y share their limits.
  for (std::size_t first = 0, end = 0; first < peak.size(); first = end) {
    const bool is_planar = limits.is_planar && first == 0;
    end = first + (is_planar ? 2 : 1);
    // Without a limit on jerk, the acceleration may jump.
    for (int order = 1; order <= (limits.most[2][first] < unbounded ? 2 : 1); ++order) {
      State own(peak.size());
      for (std::size_t j = first; j < end; ++j)
        own[j] = order == 1 ? peak[j] : step.start_acceleration[j];
      const double share = limits.share_of(order, own, space);
      if (share <= rounding) continue;
      has_raised = true;
      const double factor = order == 1 ? spare * share : share;
      if (is_planar) rates.planar[order - 1] *= factor;
      for (std::size_t j = first; j < end; ++j) rates.most[order - 1][j] *= factor;
    }
  }
  if (double& most = rates.rules.tool_acceleration; most < unbounded) {
    const Dynamics dynamics(world.dependencies().robot.find<Geometry>()->assembly(),
                            rates.rules.gravity, rates.rules.tool);
    const double now = norm(
        dynamics.loads(step.start, step.start_velocity, step.start_acceleration).tool_acceleration);
    if (now > rounding * most) {
      has_raised = true;
      most = spare * now;
    }
  }
  for (SpeedLimits::OfLink& limit : speeds.links) {
    const double speed = speed_at(step.start, peak, OriginOf{*world.arm(), limit.link});
    if (speed <= rounding * limit.speed) continue;
    has_raised = true;
    for (SpeedLimits::OfLink& each : speeds.links) each.speed = spare * speed;
  }
  return has_raised;
}

}  // namespace

MovingStart::MovingStart(const Step& step, Planning& runner, CallContext& call)
    : runner_(runner),
      variant_(runner.variant()),
      world_(runner.world()),
      step_(step),
      rates_(runner.stages().rates(step.speeds)) {
  require_plausible(step, limits_of(rates_, step.speeds, world_), world_);
  if (world_.steering() == nullptr && make_room(step, world_, rates_, step_.speeds))
    runner.loading_hooks().warn(
        "the robot starts beyond the query's limits, so it first slows down");
  {
    const AllowedContacts contacts = runner.allow_contacts(world_, step.start, call);
    world_.require_valid(step.start, End::start, call);
  }
  braking_.path = find_stop(step_, rates_, runner, call);
}

void MovingStart::lead_into(const TimedStep& next, double most_cut, CallContext& call) {
  Result& result = next.result;
  if (result.path.times.empty() != braking_.path.times.empty())
    throw Error(Status::invalid_query, "'start_velocity' needs a last stage that times the path");
  const double seconds = braking_.path.times.empty() ? 0 : braking_.path.times.back();
  // A blend has only two phases. Over a longer stretch, it would speed up too gently.
  const double cut = seconds > 0 ? std::min(most_cut * result.path.times.back(), 4 * seconds) : 0;
  // A line or a tool path must be followed from its very beginning, and a blend would slide.
  const bool is_blended = most_cut > 0 && next.step.motion == default_motion &&
                          world_.steering() == nullptr &&
                          blend_steps({braking_, step_, variant_, world_, rates_}, next, unbounded,
                                      {seconds, cut}, runner_, call);
  if (!is_blended) call.context().count("braking_time", seconds);
  append_result(braking_, result);
  result.path = std::move(braking_.path);
  result.stretches = std::move(braking_.stretches);
}

}  // namespace vernier::host
