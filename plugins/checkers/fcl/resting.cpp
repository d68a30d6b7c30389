#include "checkers/fcl/resting.hpp"

#include <numbers>

#include "checkers/fcl/fcl_world.hpp"

namespace vernier::collision {
namespace {

/// The clearance that a shift must leave, in metres, so that motions from there can be proved.
constexpr double rest_gap = 2 * contact_tolerance;
/// Longer than the deepest rest by that clearance, and by enough for a direction that is up to ten
/// degrees off the best.
constexpr double longest_shift = 1.05 * deepest_rest;
/// How far from its place of rest a contact is still excused, in metres. Fingers slide along what
/// they held for their whole length.
constexpr double object_range = 0.02;
constexpr double finger_range = 0.1;

Placement shifted(const Placement& solids, const Vector3& shift) {
  return {solids.a, solids.b, Transform::shift(shift) * solids.a_in_b};
}

bool is_freed_by(const Placement& solids, const Vector3& shift) {
  const Placement moved = shifted(solids, shift);
  return !surfaces_within(moved, rest_gap) && !either_contains(moved);
}

/// How much farther the part may go before it is out of a rest's range. No point of it has moved
/// farther than a corner of its box.
double range_left(const Rest& rest, const Placement& solids) {
  const auto& [low, high] = solids.a.box();
  double farthest = 0;
  for (const double x : {low[0], high[0]}) {
    for (const double y : {low[1], high[1]}) {
      for (const double z : {low[2], high[2]}) {
        const Vector3 corner{x, y, z};
        farthest = std::max(farthest, norm(solids.a_in_b * corner - rest.place * corner));
      }
    }
  }
  return rest.range - farthest;
}

/// Of `count` directions spread evenly over the sphere, as a Fibonacci lattice, the first that
/// frees.
std::optional<Vector3> any_freeing_direction(const Placement& solids, int count, double length) {
  for (int i = 0; i < count; ++i) {
    const double z = 1 - (2 * i + 1.0) / count;
    const double angle = 2 * std::numbers::pi * i / std::numbers::phi;
    const double across = std::sqrt(1 - z * z);
    const Vector3 direction{across * std::cos(angle), across * std::sin(angle), z};
    if (is_freed_by(solids, length * direction)) return direction;
  }
  return std::nullopt;
}

/// Most faces are square to the world, or to the frame of one of the two shapes.
std::optional<Vector3> freeing_direction(const Placement& solids, const Transform& world_in_b) {
  for (const Transform& frame : {world_in_b, Transform{}, solids.a_in_b}) {
    for (const Vector3& axis :
         {Vector3{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, -1}, {-1, 0, 0}, {0, -1, 0}}) {
      if (is_freed_by(solids, longest_shift * frame.rotate(axis))) return frame.rotate(axis);
    }
  }
  // A coarse search with a longer shift spares the fine one for contacts that are plainly too deep.
  if (!any_freeing_direction(solids, 32, 1.5 * longest_shift)) return std::nullopt;
  return any_freeing_direction(solids, 256, longest_shift);
}

std::optional<Vector3> shortest_shift(const Placement& solids, const Transform& world_in_b) {
  if (is_freed_by(solids, {})) return Vector3{};
  const std::optional<Vector3> direction = freeing_direction(solids, world_in_b);
  if (!direction) return std::nullopt;
  double length = longest_shift;
  for (double step = length / 2; step > contact_tolerance / 2; step /= 2) {
    if (is_freed_by(solids, (length - step) * *direction)) length -= step;
  }
  return length * *direction;
}

}  // namespace

bool may_rest(const Model& model, const Pair& pair, bool is_start) {
  const Part& a = model.parts[pair.a];
  const Part& b = model.parts[pair.b];
  if (a.kind == Part::Kind::carried) return b.frame == 0;
  return is_start && std::ranges::count(b.body->released_by, a.frame) > 0;
}

void add_rests(Model& model, StateView state, bool is_start) {
  if (!model.may_have_rests) return;
  std::vector<Transform> poses;
  model.forward_kinematics(state, poses);
  std::vector<Pair> pairs = model.pairs_near(poses, model.even_margins(rest_gap));
  pairs.insert(pairs.end(), model.fixed_contacts.begin(), model.fixed_contacts.end());
  for (const Pair& pair : pairs) {
    if (!may_rest(model, pair, is_start)) continue;
    const Placement solids = model.placement(pair, poses);
    const double padding = model.padding(pair);
    // An object that hovers inside its padding is not at rest. Open fingers may leave from there.
    const bool is_carried = model.parts[pair.a].kind == Part::Kind::carried;
    const double widest_gap = rest_gap + (is_carried ? std::min(padding, deepest_rest) : padding);
    if (!surfaces_within(solids, widest_gap) && !either_contains(solids)) continue;
    const auto covers_it = [&](const Rest& rest) {
      return rest.pair == pair && range_left(rest, solids) > rest.range - deepest_rest &&
             is_freed_by(solids, rest.shift);
    };
    if (std::ranges::any_of(model.rests, covers_it)) continue;
    if (const auto shift = shortest_shift(solids, model.parts[pair.b].pose.inverse())) {
      // Leaving the padding at an angle takes a few times its width.
      const double range = (is_carried ? object_range : finger_range) + 3 * padding;
      model.rests.push_back({pair, solids.a_in_b, range, *shift});
    }
  }
}

bool is_blocked(const Model& model, const Pair& pair, const std::vector<Transform>& poses) {
  const Placement solids = model.placement(pair, poses);
  const auto excuses = [&](const Rest& rest) {
    return rest.pair == pair && range_left(rest, solids) >= 0 &&
           !collide(shifted(solids, rest.shift), 0);
  };
  return collide(solids, model.padding(pair)) && std::ranges::none_of(model.rests, excuses);
}

double time_at_rest(const Model& model, const Pair& pair, const Placement& solids,
                    const RigidMotion& motion, double enough) {
  double longest = 0;
  for (const Rest& rest : model.rests) {
    const double left = rest.pair == pair ? range_left(rest, solids) : 0;
    if (left < contact_tolerance) continue;
    // The twist is given at the origin, from which the shift has moved the part away.
    RigidMotion moved = motion;
    moved.velocity = motion.velocity - cross(motion.angular_velocity, rest.shift);
    const double in_range = std::min(enough, left / motion.max_speed);
    longest = std::max(longest, time_apart(shifted(solids, rest.shift), moved, {}, 0,
                                           contact_tolerance, in_range));
  }
  return longest;
}

}  // namespace vernier::collision
