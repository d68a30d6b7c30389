#include "checkers/fcl/resting.hpp"

#include "checkers/fcl/narrow_phase.hpp"

namespace vernier::collision {
namespace {

/// How far from its place of rest a contact is still excused, in metres. Fingers slide along what
/// they held for their whole length.
constexpr double object_range = 0.02;
constexpr double finger_range = 0.1;

/// How much farther the part may go before it is out of a rest's range. No point of it has moved
/// farther than a corner of its box.
double range_left(const Rest& rest, const Placement& solids) {
  double farthest = 0;
  for (unsigned i = 0; i < 8; ++i) {
    const Vector3 corner = solids.a.box().corner(i);
    farthest = std::max(farthest, norm(solids.a_in_b * corner - rest.place * corner));
  }
  return rest.range - farthest;
}

/// The room before the far side is measured to a few micrometres only. The margin keeps a rest
/// apart from one on the other side, and leaves a part half of the room that it has.
double side_margin_for(const Placement& solids, const Vector3& shift) {
  constexpr double no_room = 1e-6;
  const double room = norm(shift) > 0 ? room_before_far_side(solids, shift) : 0;
  return room > no_room ? std::min(room / 2, rest_gap) : 0;
}

bool is_on_its_side(const Rest& rest, const Placement& solids) {
  return rest.side_margin == 0 || room_before_far_side(solids, rest.shift) >= rest.side_margin;
}

/// The time in which no point of a moving part can cover a distance along a unit vector.
double time_to_cover(double distance, const Vector3& direction, const Placement& solids,
                     const RigidMotion& motion) {
  double speed = 0;
  for (unsigned i = 0; i < 8; ++i) {
    const Vector3 corner = solids.a_in_b * solids.a.box().corner(i);
    speed = std::max(
        speed, std::abs(dot(direction, motion.velocity + cross(motion.angular_velocity, corner))));
  }
  return 2 * distance / (speed + std::sqrt(speed * speed + 2 * motion.max_acceleration * distance));
}

/// As time_apart(), for a part that is moved by a shift, against an obstacle that stands still.
double time_apart_when_shifted(const Placement& solids, const Vector3& shift, RigidMotion motion,
                               double stray, double enough) {
  // The twist is given at the origin, from which the shift has moved the part away.
  motion.velocity = motion.velocity - cross(motion.angular_velocity, shift);
  const Placement moved = shifted(solids, shift);
  const double time = time_apart(moved, motion, {}, stray, contact_tolerance, enough);
  // Their surfaces are also apart when a thin part is wholly inside a mesh.
  return time > 0 && either_contains(moved) ? 0 : time;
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
             is_freed_by(solids, rest.shift) && is_on_its_side(rest, solids);
    };
    if (std::ranges::any_of(model.rests, covers_it)) continue;
    const auto shift = shortest_freeing_shift(solids, model.parts[pair.b].pose.inverse());
    if (!shift) continue;
    // Leaving the padding at an angle takes a few times its width.
    const double range = (is_carried ? object_range : finger_range) + 3 * padding;
    model.rests.push_back({pair, solids.a_in_b, range, *shift, side_margin_for(solids, *shift)});
  }
}

bool is_blocked(const Model& model, const Pair& pair, const std::vector<Transform>& poses) {
  const Placement solids = model.placement(pair, poses);
  const double padding = model.padding(pair);
  const auto excuses = [&](const Rest& rest) {
    if (rest.pair != pair || range_left(rest, solids) < 0) return false;
    return (padding > 0 && !collide(solids, 0)) ||
           (!collide(shifted(solids, rest.shift), 0) && is_on_its_side(rest, solids));
  };
  return collide(solids, padding) && std::ranges::none_of(model.rests, excuses);
}

double time_at_rest(const Model& model, const Pair& pair, const Placement& solids,
                    const RigidMotion& motion, double stray, double enough) {
  double longest = 0;
  for (const Rest& rest : model.rests) {
    const double left = rest.pair == pair ? range_left(rest, solids) - stray : 0;
    if (left < contact_tolerance) continue;
    const double in_range = std::min(enough, left / motion.max_speed);
    // Inside the padding, but out of contact, the part needs no shift.
    if (model.padding(pair) > 0)
      longest = std::max(longest, time_apart_when_shifted(solids, {}, motion, stray, in_range));
    if (longest >= in_range) continue;
    double time = time_apart_when_shifted(solids, rest.shift, motion, stray, in_range);
    if (time > longest && rest.side_margin > 0) {
      const double room = room_before_far_side(solids, rest.shift) - stray;
      const Vector3 out = 1 / norm(rest.shift) * rest.shift;
      const double step = room - 0.9 * rest.side_margin;
      time = room < rest.side_margin ? 0 : std::min(time, time_to_cover(step, out, solids, motion));
    }
    longest = std::max(longest, time);
  }
  return longest;
}

}  // namespace vernier::collision
