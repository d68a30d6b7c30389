#include "motions/blend/corner.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <vernier/trajectory.hpp>

#include "motions/blend/transition.hpp"

namespace vernier::blend {
namespace {

/// A Cut is where a blend leaves or joins a trajectory. `seconds` is its time from the corner.
struct Cut {
  double seconds;
  Instant instant;
};

/// An attempt gives two cuts a duration, in which a transition may or may not fit.
struct Attempt {
  double seconds_saved;
  const Cut* leave;
  const Cut* join;
  double duration;
  /// This is the longest duration in which none has fitted, or 0.
  double too_short;

  bool operator<(const Attempt& other) const { return seconds_saved < other.seconds_saved; }
};

/// Returns the time between the states of two trajectories, or 0 unless that is always the same.
double period_of(const BlendRequest& request) {
  const double period = request.after.trajectory.times[1];
  const auto is_off = [&](double one, double next) { return std::abs(next - one - period) > 1e-9; };
  for (const BlendSide* side : {&request.before, &request.after}) {
    const std::vector<double>& times = side->trajectory.times;
    if (std::ranges::adjacent_find(times, is_off) != times.end()) return 0;
  }
  return period;
}

class CornerCutter {
 public:
  CornerCutter(const BlendRequest& request, const RobotInScene& robot)
      : request_(request),
        arm_(robot.arm),
        before_(robot, request.before.limits),
        after_(robot, request.after.limits),
        period_(period_of(request)) {
    for (const BlendSide* side : {&request.before, &request.after}) {
      const std::vector<double>& times = side->trajectory.times;
      for (std::size_t i = 1; i < times.size(); ++i)
        longest_step_ = std::max(longest_step_, times[i] - times[i - 1]);
      limits_jerk_ |= std::ranges::min(side->limits.most[2]) < unbounded;
    }
  }

  void run(const Blender::Offer& offer, Context context) const {
    // Each refusal costs the host a proof.
    constexpr int most_refusals = 24;
    const std::vector<Cut> leaves = cuts_of(request_.before);
    const std::vector<Cut> joins = cuts_of(request_.after);
    std::priority_queue<Attempt> attempts;
    const auto add = [&](const Cut& leave, const Cut& join, double duration, double too_short) {
      duration = tick() * std::ceil(duration / tick() - 1e-9);
      const double saved = leave.seconds + join.seconds - duration;
      if (saved > tick() / 2) attempts.push({saved, &leave, &join, duration, too_short});
    };
    for (const Cut& leave : leaves) {
      for (const Cut& join : joins)
        add(leave, join, least_duration(leave.instant, join.instant), 0);
    }
    for (int refusals = 0; !attempts.empty() && refusals < most_refusals;) {
      context.throw_if_stopped();
      const Attempt attempt = attempts.top();
      attempts.pop();
      if (const std::optional<Blend> blend = quickest_fit(attempt)) {
        if (offer(*blend)) return;
        // Cuts as deep as these would most likely meet the same obstacle.
        ++refusals;
        std::priority_queue<Attempt> smaller;
        for (; !attempts.empty(); attempts.pop()) {
          const Attempt& each = attempts.top();
          if (each.leave->seconds < attempt.leave->seconds ||
              each.join->seconds < attempt.join->seconds)
            smaller.push(each);
        }
        attempts = std::move(smaller);
      } else {
        const double step = std::max(tick(), 0.02 * (attempt.duration + attempt.seconds_saved));
        add(*attempt.leave, *attempt.join, attempt.duration + step, attempt.duration);
      }
    }
  }

 private:
  /// Every duration is a multiple of this, so that no two states come too close together.
  double tick() const { return period_ > 0 ? period_ : 1e-3; }

  /// The host's proof needs some room, so only a share of the zone is used.
  bool is_inside(StateView state, double share) const {
    return request_.distance_of(state) <= share * request_.radius &&
           std::ranges::all_of(request_.zones, [&](const PoseRegion& zone) {
             return zone.deviation(arm_.pose(zone.link, state))
                 .is_within(zone.tolerance.scaled(share));
           });
  }

  /// A side may be faster than the blend is allowed to be, since that has both sides' limits.
  bool is_too_fast(const Instant& instant, const MotionLimits& limits) const {
    return limits.share_of(1, instant.velocity, arm_.space()) > 1 + 1e-5 ||
           std::ranges::any_of(limits.links, [&](std::size_t link) {
             return speed_at(instant.position, instant.velocity, OriginOf{arm_, link}) >
                    limits.link_speed * (1 + 4e-5);
           });
  }

  Instant instant_at(const BlendSide& side, double seconds) const {
    const double time =
        &side == &request_.before ? side.trajectory.times.back() - seconds : seconds;
    return vernier::instant_at(side.trajectory, time);
  }

  /// Moves a cut towards the corner, to a state of the trajectory if it must or almost does lie on
  /// one.
  double snapped(const BlendSide& side, double seconds) const {
    if (period_ > 0) return period_ * std::floor(seconds / period_ + 1e-9);
    const std::vector<double>& times = side.trajectory.times;
    for (const double time : times) {
      const double from_corner = &side == &request_.before ? times.back() - time : time;
      if (std::abs(from_corner - seconds) < tick() / 2 && from_corner <= side.most_cut)
        return from_corner;
    }
    return seconds;
  }

  std::vector<Cut> cuts_of(const BlendSide& side) const {
    // The steps grow, since the zone may be a tiny part of a long motion.
    double deepest = 0;
    while (deepest < side.most_cut) {
      const double next = std::min(deepest + std::max(tick(), 0.04 * deepest), side.most_cut);
      const Instant instant = instant_at(side, next);
      if (!is_inside(instant.position, 0.96) || is_too_fast(instant, side.limits)) break;
      deepest = next;
    }
    std::vector<Cut> cuts;
    for (const double share : {1.0, 0.87, 0.73, 0.58, 0.43, 0.28, 0.14}) {
      const double seconds = std::min(snapped(side, share * deepest), side.most_cut);
      if (seconds > 0) cuts.push_back({seconds, instant_at(side, seconds)});
    }
    return cuts;
  }

  double least_duration(const Instant& from, const Instant& to) const {
    const auto time_for = [&](int order, const State& one, State change) {
      for (std::size_t j = 0; j < change.size(); ++j) change[j] -= one[j];
      return std::min(request_.before.limits.share_of(order, change, arm_.space()),
                      request_.after.limits.share_of(order, change, arm_.space()));
    };
    return std::max({time_for(1, from.position, to.position),
                     time_for(2, from.velocity, to.velocity), (limits_jerk_ ? 4 : 2) * tick()});
  }

  /// Durations are tried in coarse steps. What that wastes would add up for a robot that replans
  /// many times a second, so the last step is bisected.
  std::optional<Blend> quickest_fit(Attempt attempt) const {
    std::optional<Blend> best = fit(attempt);
    for (double enough = attempt.duration;
         best && attempt.too_short > 0 && enough - attempt.too_short > 1.5 * tick();) {
      attempt.duration = tick() * std::round((attempt.too_short + enough) / 2 / tick());
      std::optional<Blend> quicker = fit(attempt);
      (quicker ? enough : attempt.too_short) = attempt.duration;
      if (quicker) best = std::move(quicker);
    }
    return best;
  }

  std::optional<Blend> fit(const Attempt& attempt) const {
    const double ticks = std::round(attempt.duration / tick());
    const auto phase = [&](double count, double ramp_share) {
      const double ramp = limits_jerk_ ? std::max(1.0, std::floor(ramp_share * count / 2)) : 0;
      return PhaseTimes{count * tick(), ramp * tick()};
    };
    const double fewest = limits_jerk_ ? 2 : 1;
    for (const double share : {0.5, 0.35, 0.65, 0.2, 0.8}) {
      const double first = std::clamp(std::round(share * ticks), fewest, ticks - fewest);
      for (const double ramp_share : {0.15, 0.35, 0.65, 1.0}) {
        const Profile way =
            transition(attempt.leave->instant, attempt.join->instant,
                       {phase(first, ramp_share), phase(ticks - first, ramp_share)});
        if (way.is_within(request_.before.limits, request_.after.limits, pieces_in_phase,
                          arm_.space())) {
          Blend blend = way.sample(period_, longest_step_, pieces_in_phase);
          blend.cut_before = attempt.leave->seconds;
          blend.cut_after = attempt.join->seconds;
          if (keeps_links(blend)) return blend;
          break;
        }
        if (!limits_jerk_) break;
      }
    }
    return std::nullopt;
  }

  /// Tells whether a blend stays in the zone, and is not too much for any link.
  bool keeps_links(const Blend& blend) const {
    const Path& curve = blend.curve;
    const std::size_t split = blend.split;
    const std::size_t last = curve.size() - 1;
    // Most blends that are too fast or too hard are so at a few states, which is quick to see. Both
    // sides have the same limits on the links' speed.
    if (!before_.allow_loads(curve, 0) || !before_.allow_loads(curve, split - 1) ||
        !after_.allow_loads(curve, split) || !after_.allow_loads(curve, last - 1) ||
        !after_.allow_speeds(states_between(curve, split - 1, split + 1)))
      return false;
    for (std::size_t i = 0; i <= last; ++i) {
      if (!is_inside(curve[i], 0.99)) return false;
    }
    return after_.allow_speeds(curve) && before_.allow_loads(states_between(curve, 0, split)) &&
           after_.allow_loads(states_between(curve, split, last));
  }

  const BlendRequest& request_;
  const Arm& arm_;
  LinkLimits before_;
  LinkLimits after_;
  double period_;
  double longest_step_ = 0;
  bool limits_jerk_ = false;
};

}  // namespace

void cut_corner(const BlendRequest& request, const RobotInScene& robot, const Blender::Offer& offer,
                Context context) {
  if (request.before.trajectory.size() > 1 && request.after.trajectory.size() > 1)
    CornerCutter(request, robot).run(offer, context);
}

}  // namespace vernier::blend
