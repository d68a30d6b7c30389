#include "motions/blend/braking.hpp"

#include <algorithm>
#include <cmath>

#include "lib/base/random.hpp"
#include "motions/blend/profile.hpp"

namespace vernier::blend {
namespace {

class Brakes {
 public:
  Brakes(const Instant& start, const MotionLimits& limits, const RobotInScene& robot,
         Context context)
      : start_(start),
        limits_(limits),
        space_(robot.arm.space()),
        links_(robot, limits),
        context_(context),
        random_(context.seed()),
        tick_(limits.rules.period > 0 ? limits.rules.period : 1e-4) {}

  void run(const Blender::Offer& offer) {
    constexpr int swerves = 400;
    const State& velocity = start_.velocity;
    const double seconds = share_of(2, velocity);
    if (try_stop({}, 0, offer)) return;
    // A joint that needs less time than the slowest can stop sooner, as one near its limit must.
    for (const double share : {0.6, 0.3, 0.1}) {
      State swerve(velocity.size());
      for (std::size_t j = 0; j < swerve.size(); ++j)
        swerve[j] = -std::clamp(velocity[j] / (share * seconds + tick_), -most(j), most(j));
      if (try_stop(swerve, share * seconds, offer)) return;
    }
    for (int i = 0; i < swerves; ++i) {
      context_.throw_if_stopped();
      if (try_stop(random_swerve(), (i % 4 == 3 ? 2 : 1) * seconds * base::random_unit(random_),
                   offer))
        return;
    }
    if (!cause_.empty()) context_.explain(cause_);
  }

 private:
  double share_of(int order, StateView rates) const {
    return limits_.share_of(order, rates, space_);
  }
  /// Returns the greatest acceleration of one joint by itself.
  double most(std::size_t j) const {
    return limits_.most[1][j] / (limits_.is_planar && j < 2 ? space_.joints[j].weight : 1);
  }
  double in_ticks(double seconds) const { return tick_ * std::ceil(seconds / tick_ - 1e-9); }
  double ramp_time(StateView from, StateView to) const {
    State change(to.begin(), to.end());
    for (std::size_t j = 0; j < change.size(); ++j) change[j] -= from[j];
    return in_ticks(share_of(3, change));
  }

  /// Each joint brakes as hard as it can, goes on as it did, or does something else.
  State random_swerve() {
    State swerve(start_.velocity.size());
    for (std::size_t j = 0; j < swerve.size(); ++j) {
      const double choice = base::random_unit(random_);
      swerve[j] = choice < 0.3 ? std::copysign(most(j), -start_.velocity[j])
                  : choice < 0.5
                      ? start_.acceleration[j]
                      : most(j) * std::clamp(3 * base::random_unit(random_) - 1.5, -1.0, 1.0);
    }
    return swerve;
  }

  /// Under a limit on jerk, a joint that is speeding up goes on doing so for a while. Near its top
  /// speed it must end that as soon as it can, without waiting for the other joints.
  void end_speeding_up(Profile& profile) const {
    const State& first = start_.acceleration;
    State needed(first.size());
    State times(first.size());
    for (std::size_t j = 0; j < times.size(); ++j) {
      const bool is_planar = limits_.is_planar && j < 2;
      State own(first.size());
      for (std::size_t k = 0; k < own.size(); ++k)
        own[k] = k == j || (is_planar && k < 2) ? first[k] : 0;
      const bool is_speeding = is_planar || first[j] * start_.velocity[j] > 0;
      needed[j] = is_speeding ? share_of(3, own) : 0;
      times[j] = in_ticks(needed[j]);
    }
    State knots = times;
    std::ranges::sort(knots);
    double now = 0;
    for (const double knot : knots) {
      if (knot <= now) continue;
      State acceleration = first;
      // A ramp keeps its whole jerk up to the next tick, even if it then begins to brake.
      for (std::size_t j = 0; j < times.size(); ++j) {
        if (times[j] > 0)
          acceleration[j] *= std::max(-1.0, 1 - std::min(knot, times[j]) / needed[j]);
      }
      profile.add(knot - std::exchange(now, knot), acceleration);
    }
  }

  /// Adds a ramp to one deceleration, a time at that deceleration, and a ramp to rest. The
  /// deceleration uses at most the share `effort` of the limits.
  bool come_to_rest(Profile& profile, double effort) const {
    constexpr int most_tries = 200;
    const Instant now = profile.end();
    const State rest(now.velocity.size());
    State brake = rest;
    double in = 0;
    double out = 0;
    double hold = tick_;
    for (int i = 0; i < most_tries; ++i) {
      const double span = in / 2 + hold + out / 2;
      for (std::size_t j = 0; j < brake.size(); ++j)
        brake[j] = -(now.velocity[j] + now.acceleration[j] * in / 2) / span;
      const double share = share_of(2, brake) / effort;
      const double needed_in = ramp_time(now.acceleration, brake);
      const double needed_out = ramp_time(brake, rest);
      if (share > 1 + 1e-9) {
        hold = in_ticks(hold + (share - 1) * span);
      } else if (needed_in > in || needed_out > out) {
        // Longer ramps lower the deceleration, so they grow by degrees.
        const double before = in + out;
        in = std::max(in, in_ticks((3 * in + needed_in) / 4));
        out = std::max(out, in_ticks((3 * out + needed_out) / 4));
        hold = std::max(0.0, in_ticks(hold - (in + out - before) / 2));
      } else {
        profile.add(in, brake);
        profile.add(hold, brake);
        profile.add(out, rest);
        return true;
      }
    }
    return false;
  }

  /// Returns the hardest braking along the present velocity that the loads allow, when it has been
  /// ramped to in `seconds`. It uses at most the share `effort` of the limits on acceleration.
  std::optional<State> hardest_brake(const Instant& now, StateView velocity, double seconds,
                                     double effort) const {
    const auto brake_of = [&](double share) {
      State brake(velocity.begin(), velocity.end());
      for (double& value : brake) value *= -share / share_of(2, velocity);
      return brake;
    };
    const auto is_allowed = [&](double share) {
      Profile piece(now);
      piece.add(seconds, brake_of(share));
      return links_.allow_loads(piece.end());
    };
    // Gentle braking may be too much as well, so bisection alone would not do.
    double too_hard = effort;
    for (; !is_allowed(effort); effort *= 0.7) {
      if (effort < 1e-3) return std::nullopt;
      too_hard = effort;
    }
    while (too_hard > 1.002 * effort) {
      const double middle = (effort + too_hard) / 2;
      (is_allowed(middle) ? effort : too_hard) = middle;
    }
    return brake_of(effort);
  }

  /// Works as come_to_rest does, but keeps to the limits on loads. A fast tool spends much of its
  /// acceleration on going round, so the braking must begin gently and grow, in many short pieces.
  bool come_to_rest_within_loads(Profile& profile, double effort) const {
    constexpr int pieces = 40;
    Instant now = profile.end();
    const State rest(now.velocity.size());
    if (share_of(2, now.velocity) == 0) return come_to_rest(profile, effort / 2);
    const auto when_slow = hardest_brake({now.position, rest, rest}, now.velocity, 0, effort);
    if (!when_slow) return false;
    const double step = in_ticks(share_of(2, now.velocity) / share_of(2, *when_slow) / pieces);
    // The first piece is a jump, unless jerk is limited.
    for (int i = ramp_time(rest, *when_slow) > 0 ? 1 : 0; i < 10 * pieces; ++i) {
      const double seconds = i == 0 ? 0 : step;
      std::optional<State> brake = hardest_brake(now, now.velocity, seconds, effort);
      if (!brake) return false;
      const double share = share_of(2, *brake);
      if (share_of(2, now.velocity) < share * (2 * step + ramp_time(*brake, rest)))
        return come_to_rest(profile, 0.97 * share);
      if (const double needed = ramp_time(now.acceleration, *brake); needed > seconds)
        brake = interpolate(now.acceleration, *brake, seconds / needed);
      profile.add(seconds, *brake);
      now = profile.end();
    }
    return false;
  }

  std::optional<Profile> make_stop(State swerve, double seconds, double effort,
                                   bool heeds_loads) const {
    const double share = swerve.empty() ? 0 : std::max(1.0, share_of(2, swerve)) / effort;
    for (double& value : swerve) value /= share;
    for (const bool is_near_top_speed : {false, true}) {
      Profile profile(start_);
      if (is_near_top_speed) end_speeding_up(profile);
      if (!swerve.empty()) {
        profile.add(ramp_time(profile.end().acceleration, swerve), swerve);
        profile.add(in_ticks(seconds), swerve);
        if (heeds_loads && !links_.allow_loads(profile.end())) continue;
      }
      if ((heeds_loads ? come_to_rest_within_loads(profile, effort)
                       : come_to_rest(profile, effort)) &&
          profile.is_within(limits_, limits_, 0, space_))
        return profile;
    }
    return std::nullopt;
  }

  /// Offers a stop, as hard as the loads allow, and returns whether it is taken.
  bool try_stop(const State& swerve, double seconds, const Blender::Offer& offer) {
    const auto fail = [&](const std::string& cause) {
      if (swerve.empty()) cause_ = cause;
      return false;
    };
    // Returns nullopt if the loads are too high for this stop.
    const auto try_profile = [&](const Profile& profile) -> std::optional<bool> {
      if (const Joint* joint = space_.joint_past_limit(profile.end().position))
        return fail("'" + joint->name + "' would pass its limit");
      const Blend stop = profile.sample(limits_.rules.period, limits_.rules.time_step, 0);
      if (!links_.allow_speeds(stop.curve)) return fail("the tool would move too fast");
      if (!links_.allow_loads(stop.curve)) return std::nullopt;
      return offer(stop);
    };
    // The first try ignores the loads, which seldom matter.
    const auto hardest = make_stop(swerve, seconds, 1, /*heeds_loads=*/false);
    if (!hardest) return fail("the robot would pass its top speed before it could brake");
    if (const auto is_taken = try_profile(*hardest)) return *is_taken;
    for (double effort = 1; effort > (swerve.empty() ? 0.01 : 0.2); effort *= 0.7) {
      const auto gentler = make_stop(swerve, seconds, effort, /*heeds_loads=*/true);
      if (!gentler) continue;
      if (const auto is_taken = try_profile(*gentler)) return *is_taken;
    }
    return fail(
        "any braking would take a joint's effort or the tool's acceleration past its limit");
  }

  const Instant& start_;
  const MotionLimits& limits_;
  const Space& space_;
  LinkLimits links_;
  Context context_;
  std::mt19937_64 random_;
  /// Every duration is a multiple of this.
  double tick_;
  /// If the plainest stop was not offered, this says why.
  std::string cause_;
};

}  // namespace

void offer_stops(const Instant& start, const MotionLimits& limits, const RobotInScene& robot,
                 const Blender::Offer& offer, Context context) {
  Brakes(start, limits, robot, context).run(offer);
}

}  // namespace vernier::blend
