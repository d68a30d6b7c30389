#include "run/motion_parts.hpp"

#include <algorithm>
#include <cmath>
#include <vernier/trajectory.hpp>

#include "run/final_check.hpp"

namespace vernier::host {
namespace {

/// A track without finite tolerances on a real link would prove nothing.
bool is_provable(const Track& track, const Arm* arm) {
  const auto is_finite = [](const Transform& pose) {
    return std::isfinite(norm(pose * Vector3{1, 2, 3}));
  };
  const auto [distance, angle, spin] = track.shape.tolerance;
  return arm != nullptr && track.shape.link < arm->links().size() && track.poses.size() > 1 &&
         std::min({distance, angle, spin}) > 0 && std::min(distance, angle) < unbounded &&
         std::ranges::all_of(track.poses, is_finite);
}

/// Returns the part of a track between two indices into its poses, which may have fractions.
Track track_between(const Track& track, double from, double to, const Arm& arm) {
  const auto pose_at = [&](double progress) {
    const std::size_t i = std::min(static_cast<std::size_t>(progress), track.poses.size() - 2);
    return LinkConstraint(arm, track.shape, track.poses[i], track.poses[i + 1])
        .pose_at(progress - static_cast<double>(i));
  };
  Track part{track.shape, {pose_at(from)}};
  for (auto i = static_cast<std::size_t>(from) + 1; static_cast<double>(i) < to; ++i)
    part.poses.push_back(track.poses[i]);
  part.poses.push_back(pose_at(to));
  return part;
}

/// Gives each part its share of a tool path, or marks it as a detour.
void hold_to(const Through& through, const std::vector<MotionPart>& claims,
             std::vector<CheckedPart>& parts, const Arm& arm, const Plugin& motion) {
  const auto whole = static_cast<double>(through.track.poses.size() - 1);
  double progress = 0;
  std::size_t breaks = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const double next = claims[i].progress;
    if (!(next >= progress && next <= whole)) refuse_path(motion, "goes back along its tool path");
    if (next == progress) {
      parts[i].detour = progress == 0 && through.approaches ? "approach" : "break";
      breaks += parts[i].detour == "break" && (i == 0 || parts[i - 1].detour.empty()) ? 1 : 0;
      continue;
    }
    const Track track = track_between(through.track, std::exchange(progress, next), next, arm);
    const auto is_at = [&](const Transform& pose, StateView state) {
      return LinkConstraint(arm, track.shape, pose, pose).contains(state);
    };
    if (!is_at(track.poses.front(), parts[i].path.front()) ||
        !is_at(track.poses.back(), parts[i].path.back()))
      refuse_path(motion, "leaves out a piece of its tool path");
    parts[i].tracks.insert(parts[i].tracks.begin(), track);
  }
  if (progress < whole) refuse_path(motion, "leaves out the end of its tool path");
  if (breaks > through.most_breaks) refuse_path(motion, "leaves its tool path too often");
}

/// Returns how many speeds belong to speeding up from rest. `times[i]` is the time of `speeds[i]`.
std::size_t ramp_length(const std::vector<double>& speeds, const std::vector<double>& times,
                        double full) {
  // The ramp is over when this many seconds bring less than this share of the full speed.
  constexpr double patience = 0.25;
  constexpr double gain = 0.02;
  std::size_t last_gain = 0;
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    if (speeds[i] >= full) return i;
    if (speeds[i] > speeds[last_gain] + gain * full) last_gain = i;
    if (std::abs(times[i] - times[last_gain]) > patience) break;
  }
  return last_gain;
}

}  // namespace

std::vector<CheckedPart> split_into_parts(MotionResult made, const Step& step, const World& world,
                                          const Plugin& motion) {
  const std::size_t last = made.path.size() - 1;
  if (made.parts.empty()) {
    const std::size_t poses = step.through ? step.through->track.poses.size() : 1;
    made.parts.push_back({last, static_cast<double>(poses - 1), std::exchange(made.tracks, {})});
  }
  if (made.parts.back().end != last || !made.tracks.empty())
    refuse_path(motion, "has states or tracks that belong to none of its parts");
  std::vector<CheckedPart> parts;
  std::size_t first = 0;
  bool passes_via = false;
  for (MotionPart& part : made.parts) {
    if (part.end <= first || part.end > last)
      refuse_path(motion, "has parts that are out of order");
    for (const Track& track : part.tracks) {
      if (!is_provable(track, world.arm()))
        refuse_path(
            motion,
            "has a track that lacks a link, a finite tolerance above 0, or two finite poses");
      passes_via |= step.via && track.shape.link == step.via->link &&
                    std::ranges::any_of(track.poses, [&](const Transform& pose) {
                      return step.via->contains(pose);
                    });
    }
    parts.push_back({states_between(made.path, std::exchange(first, part.end), part.end),
                     std::move(part.tracks)});
  }
  if (step.via && !passes_via) refuse_path(motion, "has no track that passes 'via'");
  if (step.through) hold_to(*step.through, made.parts, parts, *world.arm(), motion);
  return parts;
}

std::vector<Stretch> slow_stretches(const Path& trajectory, const SpeedLimits::OfLink& limit,
                                    const Arm& arm) {
  const double full = 0.98 * limit.speed;
  std::vector<double> speeds(trajectory.size());
  for (std::size_t i = 0; i < speeds.size(); ++i)
    speeds[i] = speed_at(trajectory[i], trajectory.velocity(i), OriginOf{arm, limit.link});
  const std::size_t end =
      speeds.size() - ramp_length({speeds.rbegin(), speeds.rend()},
                                  {trajectory.times.rbegin(), trajectory.times.rend()}, full);
  std::vector<Stretch> stretches;
  const std::size_t begin = std::max<std::size_t>(ramp_length(speeds, trajectory.times, full), 1);
  for (std::size_t i = begin; i < end && i + 1 < speeds.size(); ++i) {
    if (speeds[i] >= full) continue;
    if (stretches.empty() || stretches.back().end + 1 < i)
      stretches.push_back({"slow", i, i, speeds[i]});
    stretches.back().end = i;
    stretches.back().speed = std::min(stretches.back().speed, speeds[i]);
  }
  return stretches;
}

}  // namespace vernier::host
