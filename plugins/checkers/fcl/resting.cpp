#include "checkers/fcl/resting.hpp"

#include "checkers/fcl/fcl_world.hpp"

namespace vernier::collision {
namespace {

/// How far from its place of rest a contact is still excused, in metres. Fingers slide along what
/// they held for their whole length.
constexpr double object_range = 0.02;
constexpr double finger_range = 0.1;

/// The shortest distance that counts as room to move, in metres.
constexpr double least_room = 1e-9;

/// How much farther the part may go before a rest no longer excuses it, in metres.
struct Room {
  /// In any direction, and along the rest's normal.
  double anywhere;
  double along_normal;

  bool is_left() const { return anywhere >= 0 && along_normal >= 0; }
};

/// No point of the part has moved farther than a corner of its box.
Room room_left(const Rest& rest, const Placement& solids) {
  double farthest = 0;
  double lowest = infinity;
  for (unsigned i = 0; i < 8; ++i) {
    const Vector3 corner = solids.a.box().corner(i);
    const Vector3 moved = solids.a_in_b * corner - rest.place * corner;
    farthest = std::max(farthest, norm(moved));
    lowest = std::min(lowest, dot(moved, rest.normal));
  }
  return {rest.range - farthest, std::min(rest.most_sink + lowest, rest.most_rise - lowest)};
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

/// The least width of a solid along its own axes. A mesh of a sheet may lie askew in those, so it
/// is also measured square to the plane through three of its points that are far apart.
double thickness_of(const Solid& solid) {
  const Vector3 half = solid.box().half();
  const double along_axes = 2 * std::ranges::min(half);
  if (solid.type() != ShapeType::mesh) return along_axes;
  const Convex hull = solid.hull(solid.node(0));
  const auto span = [&](const Vector3& way) { return hull.support(way) - hull.support(-1 * way); };
  const std::array spans{span({1, 0, 0}), span({0, 1, 0}), span({0, 0, 1})};
  const Vector3 longest = std::ranges::max(spans, {}, [](auto& each) { return norm(each); });
  Vector3 normal{};
  for (const Vector3& axis : {Vector3{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}) {
    const Vector3 other = cross(longest, span(cross(longest, axis)));
    if (norm(other) > norm(normal)) normal = other;
  }
  return norm(normal) > 0 ? std::min(along_axes, dot(span(normal), normal) / norm(normal)) : 0;
}

/// Keeps a thin part on its own side of the face that it rests on. It may sink only half the way to
/// where the far side would be the nearer, and is excused only until it has risen clear.
void keep_on_its_side(Rest& rest, const Placement& solids) {
  // Two sheets of no thickness leave no room at all, and no motion could be proved.
  constexpr double least_sink = 1e-7;
  const double length = norm(rest.shift);
  const double ample = length + 2 * rest_gap;
  rest.normal = contact_normal(solids, rest.shift);
  const double far_side = freeing_length(solids, -1 * rest.normal, ample).value_or(ample);
  rest.most_sink = std::max((far_side - length) / 2 - least_sink, least_sink);
  rest.most_rise = length;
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
      return rest.pair == pair && rest.most_sink == infinity &&
             room_left(rest, solids).anywhere > rest.range - deepest_rest &&
             is_freed_by(solids, rest.shift);
    };
    if (std::ranges::any_of(model.rests, covers_it)) continue;
    const auto shift = shortest_freeing_shift(solids, model.parts[pair.b].pose.inverse());
    if (!shift) continue;
    // Leaving the padding at an angle takes a few times its width.
    const double range = (is_carried ? object_range : finger_range) + 3 * padding;
    Rest& rest = model.rests.emplace_back(Rest{pair, solids.a_in_b, range, *shift});
    if (thickness_of(solids.a) >= 4 * norm(*shift)) continue;
    keep_on_its_side(rest, solids);
    // Once it has risen clear, it is still inside the padding.
    if (padding > 0) model.rests.push_back({pair, solids.a_in_b, range, {}});
  }
}

bool is_blocked(const Model& model, const Pair& pair, const std::vector<Transform>& poses) {
  const Placement solids = model.placement(pair, poses);
  const auto excuses = [&](const Rest& rest) {
    return rest.pair == pair && room_left(rest, solids).is_left() &&
           !collide(shifted(solids, rest.shift), 0);
  };
  return collide(solids, model.padding(pair)) && std::ranges::none_of(model.rests, excuses);
}

double time_at_rest(const Model& model, const Pair& pair, const Placement& solids,
                    const RigidMotion& motion, double stray, double enough) {
  double longest = 0;
  for (const Rest& rest : model.rests) {
    if (rest.pair != pair) continue;
    const auto [anywhere, along_normal] = room_left(rest, solids);
    if (anywhere - stray < contact_tolerance || along_normal - stray < least_room) continue;
    double in_range = std::min(enough, (anywhere - stray) / motion.max_speed);
    if (along_normal < infinity)
      in_range =
          std::min(in_range, time_to_cover(along_normal - stray, rest.normal, solids, motion));
    // The twist is given at the origin, from which the shift has moved the part away.
    RigidMotion moved = motion;
    moved.velocity = motion.velocity - cross(motion.angular_velocity, rest.shift);
    const Placement freed = shifted(solids, rest.shift);
    const double time = time_apart(freed, moved, {}, stray, contact_tolerance, in_range);
    // Their surfaces are also apart when a thin part is wholly inside a mesh.
    if (time > longest && !either_contains(freed)) longest = time;
  }
  return longest;
}

}  // namespace vernier::collision
