#include "stages/clearance/detour.hpp"

#include <algorithm>

#include "lib/base/random.hpp"

namespace vernier::clearance {
namespace {

/// A pair is too close at under this share of its requirement.
constexpr double too_close = 0.94;

/// A place is the index of a motion, plus the fraction of it.
State state_at(const Path& path, double place) {
  const std::size_t i = std::min(static_cast<std::size_t>(place), path.size() - 2);
  return interpolate(path[i], path[i + 1], place - static_cast<double>(i));
}

/// Returns the first and last place of the stretch that holds the closest sample.
std::optional<std::pair<double, double>> narrowest_stretch(const Path& path, const Gauge& gauge,
                                                           const Requirement& requirement,
                                                           Context context) {
  std::optional<std::pair<double, double>> narrowest;
  double least = too_close;
  double begin = 0;
  State last;
  const auto note = [&](const Sample& sample, const NearPair& pair) {
    const double required = requirement.of(sample.state, pair);
    if (pair.distance >= too_close * required) return false;
    const double place = static_cast<double>(sample.segment) + sample.fraction;
    if (last.empty() || gauge.travel(last, sample.state) > 4 * gauge.spacing()) begin = place;
    last.assign(sample.state.begin(), sample.state.end());
    if (pair.distance < least * required || (narrowest && narrowest->first == begin))
      narrowest = {begin, place};
    least = std::min(least, pair.distance / required);
    return false;
  };
  gauge.along(path.states(), {too_close * gauge.distance()}, note, context);
  return narrowest;
}

}  // namespace

std::optional<Path> go_round(const Path& path, const Gauge& gauge, const Requirement& requirement,
                             const paths::Motions& motions, Context context) {
  constexpr int tries = 200;
  constexpr double longest = 1.5;
  const auto stretch = narrowest_stretch(path, gauge, requirement, context);
  if (!stretch) return std::nullopt;
  const Space& space = motions.space();
  const auto is_too_close = [&](const Sample& sample, const NearPair& pair) {
    return pair.distance < too_close * requirement.of(sample.state, pair);
  };
  std::optional<paths::Screening> screening = motions.screening_for(path, context);
  std::mt19937_64 random(context.seed());
  std::optional<Path> best;
  double most = longest * space.length(path);
  for (int i = 0; i < tries && !context.stopped(); ++i) {
    const double leave = stretch->first * base::random_unit(random);
    const double join =
        std::lerp(static_cast<double>(path.size() - 1), stretch->second, base::random_unit(random));
    const State from = state_at(path, leave);
    const State to = state_at(path, join);
    // A detour goes out to one side, runs alongside for a while, and comes back.
    State out = interpolate(from, to, 0.5 * base::random_unit(random));
    State back = interpolate(to, from, 0.5 * base::random_unit(random));
    const double spread = 0.5 * space.distance(from, to) * std::pow(base::random_unit(random), 2);
    for (std::size_t j = 0; j < out.size(); ++j) {
      const double aside = spread * (2 * base::random_unit(random) - 1) / space.joints[j].weight;
      out[j] += aside;
      back[j] += aside;
    }

    Path whole;
    for (std::size_t k = 0; k < path.size(); ++k) {
      if (k == 0 || static_cast<double>(k) < leave) whole.add(path[k]);
    }
    const Path detour = paths::path_through({from, out, back, to});
    whole.values.insert(whole.values.end(), detour.values.begin(), detour.values.end());
    for (std::size_t k = std::min(static_cast<std::size_t>(join) + 1, path.size() - 1);
         k < path.size(); ++k)
      whole.add(path[k]);
    if (space.length(whole) >= most || space.joint_past_limit(out, 0) != nullptr ||
        space.joint_past_limit(back, 0) != nullptr ||
        (screening && !screening->motions_pass(space, detour.states(), 0.1, context)) ||
        gauge.along(detour.states(), {too_close * gauge.distance()}, is_too_close, context) ||
        !motions.is_free(whole, context))
      continue;
    most = space.length(whole);
    best = std::move(whole);
  }
  return best;
}

}  // namespace vernier::clearance
