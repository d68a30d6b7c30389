#include "motions/free/detours.hpp"

#include <vernier/subcontext.hpp>

#include "lib/kinematics/travel.hpp"
#include "lib/paths/shortener.hpp"

namespace vernier::free_motion {
namespace {

/// A planner's path zigzags, so it says little about a route until it is pulled taut.
Path taut(const Path& path, const paths::Motions& motions, Context context) {
  paths::Shortener shortener(motions, path, context);
  shortener.pull_taut();
  shortener.prove();
  return shortener.path();
}

/// Returns nullopt unless the planner finds a path in a part of the time that is left.
std::optional<Path> plan_again(const MotionRequest& request, GoalStates& goals, std::uint64_t seed,
                               Context context) {
  const Subcontext brief(context, context.time_left() / 32);
  vernier_context seeded = *brief.context().raw();
  seeded.seed = seed;
  try {
    return request.host.find<GoalSetPlanner>()->plan_to_any(request.start, goals, Context(&seeded));
  } catch (const Error& error) {
    if (error.status() == Status::timeout) return std::nullopt;
    throw Error(error.status(), *error.what() != '\0' ? error.what() : brief.message());
  }
}

}  // namespace

void reconsider_detour(Path& path, const MotionRequest& request, GoalStates& goals,
                       const paths::Motions& motions, Context context) {
  // These are multiples of the time of the straight motion, before and after shortening.
  constexpr double long_as_planned = 3;
  constexpr double long_when_taut = 1.5;
  constexpr std::uint64_t most_attempts = 3;
  // A far posture must be clearly quicker, since it looks stranger.
  constexpr double far_share = 0.8;
  const auto time_of = [&](const Path& way) {
    return kinematics::travel_time(motions.space(), way);
  };
  const double straight = kinematics::travel_time(motions.space(), path.front(), path.back());
  if (time_of(path) <= long_as_planned * straight || !path.times.empty()) return;

  Path best = taut(path, motions, context);
  // A path that came easily has most likely just gone round the wrong side of something small.
  for (std::uint64_t attempt = 1; attempt <= most_attempts && goals.is_within_first_reach() &&
                                  time_of(best) > long_when_taut * straight;
       ++attempt) {
    const std::optional<Path> other =
        plan_again(request, goals, context.seed() + (attempt << 32), context);
    if (!other) break;
    if (Path shorter = taut(*other, motions, context); time_of(shorter) < time_of(best))
      best = std::move(shorter);
  }
  Path far = goals.straight_within(far_share * time_of(best), context);
  path = far.empty() ? std::move(best) : std::move(far);
}

}  // namespace vernier::free_motion
