#include "stages/shortcut/steered.hpp"

#include "lib/base/random.hpp"
#include "lib/steering/body_cost.hpp"
#include "lib/steering/rolling.hpp"
#include "lib/steering/shortest_curves.hpp"

namespace vernier::shortcut {
namespace {

/// What a planner may have paid to avoid.
struct Manoeuvres {
  double reversed = 0;
  int cusps = 0;
};

/// `last` is the gear in which the vehicle is moving already, or 0.
Manoeuvres manoeuvres_of(const Path& path, int last) {
  Manoeuvres sum;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const int direction = Chassis::direction(path[i - 1], path[i]);
    if (direction < 0)
      sum.reversed += std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
    // A turn on the spot needs a stop, as a cusp does.
    sum.cusps += i == 1 && last != 0 && direction == 0 ? 1 : 0;
    sum.cusps += direction * last < 0 ? 1 : 0;
    if (direction != 0) last = direction;
  }
  return sum;
}

/// Returns the cost of some motions for the whole body, where a turn on the spot counts too.
double body_cost_of(States states, const steering::BodyCost& costs, double turn_cost) {
  double sum = 0;
  for (std::size_t i = 1; i < states.count; ++i) {
    steering::Pose pose = steering::to_pose(states[i - 1]);
    const steering::Segment arc = steering::segment_of(states[i - 1], states[i]);
    sum += costs.along(pose, arc) *
           (arc.length != 0 ? std::abs(arc.length) : turn_cost * (1 + std::abs(arc.turn)));
  }
  return sum;
}

}  // namespace

Path shorten_by_curves(const Path& path, const paths::Motions& motions, std::int64_t attempts,
                       Context context) {
  const Chassis& chassis = *motions.steered();
  // A curve that adds reversing is refused below, so these penalties favour those that do not.
  const steering::ShortestCurves steering(chassis, {2, chassis.turning_radius});
  Path best{3, path.values};
  const double least_gain = 2e-4 * motions.cost(best.states());
  const int gear = steering::Rolling::at(path.front(), context).gear();
  const double turn_cost = plane::circumscribed_radius(chassis.footprint) / 2;
  std::optional<steering::BodyCost> body;
  if (motions.grid() != nullptr) body.emplace(*motions.grid(), chassis, to_point(path.front()));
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
    const States replaced{best[first].data(), last + 1 - first, 3};
    if (body &&
        body_cost_of(curve.states(), *body, turn_cost) > body_cost_of(replaced, *body, turn_cost))
      continue;
    Path shorter = steering::spliced(best, first, last, curve);
    const Manoeuvres before = manoeuvres_of(best, gear);
    const Manoeuvres after = manoeuvres_of(shorter, gear);
    if (after.cusps <= before.cusps && after.reversed <= before.reversed + 1e-9 &&
        motions.is_free(curve, context))
      best = std::move(shorter);
  }
  return best;
}

}  // namespace vernier::shortcut
