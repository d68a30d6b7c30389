#include "job/blending.hpp"

#include <algorithm>
#include <vernier/blend.hpp>

#include "job/job_call.hpp"
#include "run/final_check.hpp"
#include "run/joining.hpp"

namespace vernier::host {
namespace {

/// Lists a ball round the corner for the tool, and for each other link that either step sends to a
/// pose.
std::vector<PoseRegion> zones_of(const TimedStep& before, const TimedStep& after, double radius) {
  const ToolArm* const arm = after.world.arm();
  if (arm == nullptr || radius == unbounded) return {};
  std::set<std::size_t> links;
  for (const TimedStep* side : {&before, &after}) {
    const MotionGoal& goal = side->step.goals[side->result.goal_index.value_or(0)];
    if (goal.poses.empty()) links.insert(arm->tool());
    for (const PoseRegion& pose : goal.poses) links.insert(pose.link);
  }
  std::vector<PoseRegion> zones;
  zones.reserve(links.size());
  for (const std::size_t link : links) {
    const Vector3 corner = arm->pose(link, after.result.path.front()).translation;
    zones.push_back({.link = link, .centre = Transform::shift(corner), .tolerance = {radius}});
  }
  return zones;
}

/// An arm's zone is given by its links, and a heading does not count on a map.
State zone_weights(const World& world) {
  State weights(world.space().dimension());
  for (std::size_t j = 0; j < weights.size() && world.arm() == nullptr; ++j) {
    const Joint& joint = world.space().joints[j];
    weights[j] = joint.angular && world.grid() != nullptr ? 0 : joint.weight;
  }
  return weights;
}

JointRates looser_of(JointRates one, const JointRates& other) {
  for (std::size_t order = 0; order < one.most.size(); ++order) {
    one.planar[order] = std::max(one.planar[order], other.planar[order]);
    for (std::size_t j = 0; j < one.most[order].size(); ++j)
      one.most[order][j] = std::max(one.most[order][j], other.most[order][j]);
  }
  return one;
}

/// Gives two sides the lower of their limits on speed.
void share_speed_limits(MotionLimits& one, MotionLimits& other) {
  for (std::size_t j = 0; j < one.most[0].size(); ++j)
    one.most[0][j] = other.most[0][j] = std::min(one.most[0][j], other.most[0][j]);
  one.link_speed = other.link_speed = std::min(one.link_speed, other.link_speed);
  for (const std::size_t link : other.links) {
    if (std::ranges::count(one.links, link) == 0) one.links.push_back(link);
  }
  other.links = one.links;
}

Path joined(Path first, const Path& second) {
  append_path(first, second);
  return first;
}

/// Gives a result a path that differs from its own at one end, and moves its stretches to match.
void replace_path(Result& result, Path path, bool keeps_start) {
  const auto size = static_cast<std::ptrdiff_t>(path.size());
  const auto shift = keeps_start ? 0 : size - static_cast<std::ptrdiff_t>(result.path.size());
  for (Stretch& stretch : result.stretches) {
    for (std::size_t* index : {&stretch.begin, &stretch.end}) {
      const std::ptrdiff_t moved = *index == 0 ? 0 : static_cast<std::ptrdiff_t>(*index) + shift;
      *index = static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(moved, 0, size - 1));
    }
  }
  result.path = std::move(path);
}

class BlendJudge {
 public:
  BlendJudge(const BlendRequest& request, const TimedStep& before, const TimedStep& after,
             Planning& runner, CallContext& call)
      : request_(request), before_(before), after_(after), runner_(runner), call_(call) {}

  /// Gives the two steps their new trajectories if the blend is proved, and returns whether it is.
  bool take(Blend blend) const {
    if (!(blend.cut_before >= 0 && blend.cut_before <= request_.before.most_cut &&
          blend.cut_after >= 0 && blend.cut_after <= request_.after.most_cut))
      return false;
    const Path& first = request_.before.trajectory;
    const Path& second = request_.after.trajectory;
    const Path head = part_between(first, 0, first.times.back() - blend.cut_before);
    const Path tail = part_between(second, blend.cut_after, second.times.back());
    Path& curve = blend.curve;
    if (!fits_between(head, tail, curve) || blend.split == 0 || blend.split + 1 >= curve.size() ||
        check_rates(curve, after_.world.space(), looser_of(before_.rates, after_.rates), true))
      return false;

    const Path replaced = joined(part_between(first, head.times.back(), first.times.back()),
                                 part_between(second, 0, blend.cut_after));
    if (!keeps_speeds(curve, request_.after.limits, after_.world) || !is_in_zone(replaced))
      return false;

    const Path in = states_between(curve, 0, blend.split);
    const Path out = states_between(curve, blend.split, curve.size() - 1);
    // The cubics next to the curve have been cut short, so they are checked again with it.
    const Path last = states_between(head, std::max(head.size(), 2UL) - 2, head.size() - 1);
    const Path next = states_between(tail, 0, std::min(tail.size(), 2UL) - 1);
    if (!is_proved(in, joined(last, in), before_) || !is_proved(out, joined(out, next), after_) ||
        !keeps_gains(replaced, curve))
      return false;
    replace_path(before_.result, joined(head, in), /*keeps_start=*/true);
    replace_path(after_.result, joined(out, tail), /*keeps_start=*/false);
    return true;
  }

 private:
  /// Tells whether a curve is a trajectory from one to the other, and makes its ends exact.
  bool fits_between(const Path& head, const Path& tail, Path& curve) const {
    if (curve.times.empty() || curve.times[0] != 0 ||
        check_form(curve, {to_state(head.back()), to_state(tail.front())}, after_.world.space()) ||
        check_times(curve) || !std::ranges::equal(curve.back(), tail.front()))
      return false;
    match_motion(curve, 0, head.velocity(head.size() - 1), head.acceleration(head.size() - 1),
                 before_.rates);
    match_motion(curve, curve.size() - 1, tail.velocity(0), tail.acceleration(0), after_.rates);
    return true;
  }

  bool keeps_gains(const Path& replaced, const Path& curve) const {
    AllowedContacts contacts = runner_.allow_contacts(after_.world, before_.step.start, call_);
    contacts.allow_at_goal(after_.result.path.back(), /*only=*/false, call_.context());
    return runner_.stages().keeps_gains(replaced, curve, call_);
  }

  /// A blend may replace only states in its zone. It could otherwise cut out a whole loop.
  bool is_in_zone(const Path& path) const {
    for (std::size_t i = 0; i < path.size(); ++i) {
      const auto holds_link = [&](const PoseRegion& zone) {
        return zone.contains(after_.world.arm()->pose(zone.link, path[i]));
      };
      if (request_.distance_of(path[i]) > request_.radius ||
          !std::ranges::all_of(request_.zones, holds_link))
        return false;
    }
    return true;
  }

  /// Holds one step's part of the curve to all that the step asks. `seam` is that part with the
  /// step's own cubic next to it.
  bool is_proved(const Path& part, const Path& seam, const TimedStep& side) const {
    const World& world = side.world;
    if (check_times(seam) || check_rates(seam, world.space(), side.rates, true) ||
        check_loads(seam, world.dependencies(), side.rates.rules))
      return false;
    for (std::size_t i = 0; i + 1 < part.size(); ++i) {
      const auto distance = [&](StateView state) { return request_.distance_of(state); };
      if (Bezier::of_step(part, i).greatest(distance, request_.radius) > request_.radius)
        return false;
    }
    AllowedContacts contacts = runner_.allow_contacts(world, side.step.start, call_);
    contacts.allow_at_goal(side.result.path.back(), /*only=*/false, call_.context());
    if (check_motions(seam, world, nullptr, call_)) return false;
    std::vector<PoseRegion> kept = side.step.kept;
    kept.insert(kept.end(), request_.zones.begin(), request_.zones.end());
    if (kept.empty()) return true;
    const ConstrainedChecker constraints(world, {}, kept, call_);
    return !check_motions(part, world, &constraints, call_);
  }

  const BlendRequest& request_;
  const TimedStep& before_;
  const TimedStep& after_;
  Planning& runner_;
  CallContext& call_;
};

}  // namespace

bool keeps_speeds(const Path& trajectory, const MotionLimits& limits, const World& world) {
  const auto share = [&](StateView rates) { return limits.share_of(1, rates, world.space()); };
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    if (Bezier::of_step(trajectory, i).derivative().greatest(share, 1) > 1 + 1e-4) return false;
  }
  return std::ranges::all_of(limits.links, [&](std::size_t link) {
    return peak_speed(trajectory, OriginOf{*world.arm(), link}) <= limits.link_speed * (1 + 1e-4);
  });
}

void match_motion(Path& curve, std::size_t end, StateView velocity, StateView acceleration,
                  const JointRates& rates) {
  std::ranges::copy(velocity, &curve.velocities[end * curve.dimension]);
  if (std::min(std::ranges::min(rates.most[2]), rates.planar[2]) < unbounded)
    std::ranges::copy(acceleration, &curve.accelerations[end * curve.dimension]);
}

bool blend_steps(const TimedStep& before, const TimedStep& after, double radius,
                 std::pair<double, double> most_cut, Planning& runner, CallContext& call) {
  const auto side = [](const TimedStep& each, double cut) {
    return BlendSide{each.result.path, limits_of(each.rates, each.step.speeds, each.world), cut};
  };
  BlendRequest request{side(before, most_cut.first), side(after, most_cut.second),
                       zones_of(before, after, radius), zone_weights(after.world), radius};
  share_speed_limits(request.before.limits, request.after.limits);
  const BlendJudge judge(request, before, after, runner, call);
  const Instance& blender = after.world.motion(blend_motion, call);
  bool is_blended = false;
  const auto offer = [&](const Blend& blend) {
    return is_blended = is_blended || judge.take(blend);
  };
  call.invoke(blender.title(),
              [&] { blender.require<Blender>()->blend(request, offer, call.context()); });
  return is_blended;
}

bool time_as_one(std::span<Result> results, const Step& last, Planning& runner, CallContext& call) {
  Path whole = results.front().path;
  for (const Result& next : results.subspan(1)) append_path(whole, next.path);
  const std::optional<Path> timed =
      runner.stages().run_last_again({whole.dimension, whole.values}, last.speeds, call);
  if (!timed || timed->times.empty()) return false;

  // If the stage has kept the path's shape, each step ends where as much of it has been covered.
  const Space& space = runner.world().space();
  const double scale = space.length(*timed) / space.length(whole);
  double wanted = 0;
  double covered = 0;
  std::size_t first = 0;
  std::vector<Path> parts;
  for (const Result& result : results) {
    wanted += scale * space.length(result.path);
    std::size_t end = first;
    for (; end + 1 < timed->size(); ++end) {
      const double step = space.distance((*timed)[end], (*timed)[end + 1]);
      if (covered + step / 2 > wanted && &result != &results.back()) break;
      covered += step;
    }
    const double spacing = space.distance((*timed)[end - (end > 0 ? 1 : 0)],
                                          (*timed)[std::min(end + 1, timed->size() - 1)]);
    if (space.distance((*timed)[end], result.path.back()) > spacing + 1e-9) return false;
    parts.push_back(states_between(*timed, first, end));
    first = end;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) results[i].path = std::move(parts[i]);
  return true;
}

}  // namespace vernier::host
