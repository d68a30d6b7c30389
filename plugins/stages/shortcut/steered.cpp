#include "stages/shortcut/steered.hpp"

#include "lib/base/random.hpp"
#include "lib/steering/shortest_curves.hpp"

namespace vernier::shortcut {
namespace {

/// What a planner may have paid to avoid.
struct Manoeuvres {
  double reversed = 0;
  int cusps = 0;
};

Manoeuvres manoeuvres_of(const Path& path) {
  Manoeuvres sum;
  int last = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const int direction = Chassis::direction(path[i - 1], path[i]);
    if (direction < 0)
      sum.reversed += std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
    sum.cusps += direction * last < 0 ? 1 : 0;
    if (direction != 0) last = direction;
  }
  return sum;
}

/// The path with a curve in place of the states between two. Those after it keep their headings,
/// but may move by whole turns.
Path spliced(const Path& path, std::size_t first, std::size_t last, const Path& curve) {
  Path result{3,
              {path.values.begin(), path.values.begin() + 3 * static_cast<std::ptrdiff_t>(first)}};
  result.values.insert(result.values.end(), curve.values.begin(), curve.values.end());
  const double turns = curve.back()[2] - path[last][2];
  for (std::size_t i = last + 1; i < path.size(); ++i)
    result.add(State{path[i][0], path[i][1], path[i][2] + turns});
  return result;
}

}  // namespace

Path shorten_by_curves(const Path& path, const paths::Motions& motions, std::int64_t attempts,
                       Context context) {
  const Chassis& chassis = *motions.steered();
  // A curve that adds reversing is refused below, so these penalties favour those that do not.
  const steering::ShortestCurves steering(chassis, {2, chassis.turning_radius});
  Path best{3, path.values};
  const double least_gain = 2e-4 * motions.cost(best.states());
  std::mt19937_64 random(context.seed());
  for (std::int64_t i = 0; i < attempts && best.size() > 2 && !context.stopped(); ++i) {
    // The whole path comes first. After that, short stretches are likelier than long ones.
    const std::size_t first = i == 0 ? 0 : random() % (best.size() - 2);
    const double share = i == 0 ? 1 : std::pow(base::random_unit(random), 2);
    const std::size_t last =
        first + 2 + static_cast<std::size_t>(share * static_cast<double>(best.size() - 3 - first));
    const steering::Pose from = steering::to_pose(best[first]);
    const steering::Pose to = steering::to_pose(best[last]);
    Path curve = steering::path_from(from);
    steering::append_segments(curve, steering.connect(from, to), to);
    if (!(motions.cost(curve.states()) <
          motions.cost({best[first].data(), last + 1 - first, 3}) - least_gain))
      continue;
    Path shorter = spliced(best, first, last, curve);
    const Manoeuvres before = manoeuvres_of(best);
    const Manoeuvres after = manoeuvres_of(shorter);
    if (after.cusps <= before.cusps && after.reversed <= before.reversed + 1e-9 &&
        motions.is_free(curve, context))
      best = std::move(shorter);
  }
  return best;
}

}  // namespace vernier::shortcut
