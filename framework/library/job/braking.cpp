#include "job/braking.hpp"

#include <fmt/format.h>

#include <vernier/blend.hpp>

#include "job/blending.hpp"
#include "job/job_call.hpp"
#include "job/rolling_start.hpp"
#include "run/final_check.hpp"

namespace vernier::host {
namespace {

/// A Braking judges the stops that are offered, and remembers why it has refused them.
struct Braking {
  const Step& step;
  const JointRates& rates;
  Planning& runner;
  CallContext& call;
  const World& world = runner.world();
  const MotionLimits limits = limits_of(rates, step.speeds, world);
  /// A vehicle that may escape stops within its padding, if it can stop nowhere else.
  bool may_use_padding = false;
  /// This is the fault in the first stop that was offered, which keeps to the present course.
  std::string first_fault{};
  bool has_too_short_stops = false;

  /// Returns the trajectory if it is proved, and otherwise an empty one.
  Path prove_trajectory(Path stop) { return passes(fault_in_trajectory(stop)) ? stop : Path(); }

  /// Does the same for the path of a robot that steers.
  Path prove_arc(Path stop) {
    AllowedContacts contacts = runner.allow_contacts(world, step.start, call);
    if (may_use_padding) contacts.allow_padding();
    if (!passes(fault_in_form(stop)) || !passes(check_motions(stop, world, nullptr, call)))
      return {};
    const RollingStart rolling(step, rates, call);
    const bool is_timed = rates.planar[1] < unbounded;
    std::optional<Path> played =
        is_timed ? runner.stages().run_last_again(stop, step.speeds, call) : stop;
    if (played && rolling.is_continued_by(*played)) return std::move(*played);
    has_too_short_stops = true;
    return {};
  }

  std::string why_none() const {
    if (!has_too_short_stops) return first_fault;
    return "breaks the limits on acceleration or jerk" +
           (first_fault.empty() ? "" : ", or if it is gentler, " + first_fault);
  }

  bool passes(const std::optional<std::string>& fault) {
    if (fault && first_fault.empty()) first_fault = *fault;
    return !fault;
  }

  std::optional<std::string> fault_in_form(Path& stop) const {
    return check_form(stop, {step.start, step.start}, world.space(), /*may_stop_short=*/true);
  }

  std::optional<std::string> fault_in_trajectory(Path& stop) {
    if (stop.times.empty() || stop.times[0] != 0) return "is no trajectory from the time 0";
    if (auto fault = fault_in_form(stop)) return fault;
    const State rest(world.space().dimension());
    match_motion(stop, 0, step.start_velocity, step.start_acceleration, rates);
    match_motion(stop, stop.size() - 1, rest, rest, rates);
    if (auto fault = check_times(stop)) return fault;
    if (auto fault = check_rates(stop, world.space(), rates, /*is_part=*/true)) return fault;
    if (auto fault = check_loads(stop, world.dependencies(), rates.rules)) return fault;
    if (!keeps_speeds(stop, limits, world)) return "moves the tool too fast";
    AllowedContacts contacts = runner.allow_contacts(world, step.start, call);
    if (may_use_padding) contacts.allow_padding();
    const Checker& checker = world.checker();
    if (const std::size_t i = checker.first_blocked(stop.states(), call.context());
        i < stop.size()) {
      if (!first_fault.empty()) return "is blocked";
      return fmt::format("is blocked after {:.3g} s, where the robot {}", stop.times[i],
                         checker.why_blocked(stop[i], call.context()));
    }
    std::optional<ConstrainedChecker> kept;
    if (!step.kept.empty()) kept.emplace(world, std::span<const Track>(), step.kept, call);
    return check_motions(stop, world, kept ? &*kept : nullptr, call);
  }
};

}  // namespace

Path find_stop(const Step& step, const JointRates& rates, Planning& runner, CallContext& call) {
  const World& world = runner.world();
  const bool steers = world.steering() != nullptr;
  const Instance& blender = world.motion(blend_motion, call);
  const double deadline = call.elapsed() + step.time_limit;
  Braking braking{step, rates, runner, call};
  Path proved;
  const auto offer = [&](const Blend& stop) {
    if (proved.empty())
      proved = steers ? braking.prove_arc(stop.curve) : braking.prove_trajectory(stop.curve);
    // A stage that has timed an arc had a limit of its own.
    call.set_time_limit(deadline - call.elapsed());
    return !proved.empty();
  };
  const auto ask_for_stops = [&] {
    blender.require<Blender>()->stop({step.start, step.start_velocity, step.start_acceleration},
                                     braking.limits, offer, call.context());
  };
  call.set_time_limit(step.time_limit);
  call.invoke(blender.title(), ask_for_stops);
  braking.may_use_padding = proved.empty() && world.is_vehicle() && world.may_escape();
  if (braking.may_use_padding) call.invoke(blender.title(), ask_for_stops);
  call.lift_time_limit();
  if (!proved.empty()) return proved;

  std::string cause = call.take_message();
  if (const std::string fault = braking.why_none(); cause.empty() && !fault.empty())
    cause = (steers ? "braking on the present arc " : "braking in a straight line ") + fault;
  throw Error(Status::no_path,
              "no stop is free at the start's velocity" + (cause.empty() ? "" : ": " + cause));
}

}  // namespace vernier::host
