#include "checkers/fcl/freeing_shift.hpp"

#include <numbers>

namespace vernier::collision {
namespace {

/// Longer than the deepest rest by the gap, and by enough for a direction that is up to ten degrees
/// off the best.
constexpr double longest_shift = 1.05 * deepest_rest;
/// To which shifts are found, in metres.
constexpr double shift_precision = 1e-7;
/// The shares of a length at which a way out is looked for. Short shifts come first, since a long
/// one may jump over the way out and meet another face.
constexpr std::array rising_shares{1.0 / 27, 1.0 / 9, 1.0 / 3, 1.0};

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

/// Both ways along each axis of the world and of the two solids, without repeats.
std::vector<Vector3> likely_directions(const Placement& solids, const Transform& world_in_b) {
  std::vector<Vector3> directions;
  for (const Transform& frame : {world_in_b, Transform{}, solids.a_in_b}) {
    for (const Vector3& axis : {Vector3{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}) {
      const Vector3 turned = frame.rotate(axis);
      const auto is_same = [&](const Vector3& other) { return dot(turned, other) > 1 - 1e-12; };
      if (std::ranges::none_of(directions, is_same))
        directions.insert(directions.end(), {turned, -1 * turned});
    }
  }
  return directions;
}

/// The length of a shift along a unit vector that only just frees the first solid. Nothing if the
/// shift of length `longest` does not free it.
std::optional<double> freeing_length(const Placement& solids, const Vector3& direction,
                                     double longest) {
  if (!is_freed_by(solids, longest * direction)) return std::nullopt;
  double length = longest;
  for (double step = length / 2; step > shift_precision / 2; step /= 2) {
    if (is_freed_by(solids, (length - step) * direction)) length -= step;
  }
  return length;
}

}  // namespace

bool is_freed_by(const Placement& solids, const Vector3& shift) {
  const Placement moved = shifted(solids, shift);
  return !surfaces_within(moved, rest_gap) && !either_contains(moved);
}

double room_before_far_side(const Placement& solids, const Vector3& shift) {
  constexpr double ample = deepest_rest / 4;
  const Vector3 out = 1 / norm(shift) * shift;
  const double near_at_most = norm(shift) + rest_gap;
  for (const double share : rising_shares) {
    if (const auto far = freeing_length(solids, -1 * out, share * (near_at_most + 2 * ample))) {
      const double near = freeing_length(solids, out, near_at_most).value_or(near_at_most);
      return std::min((*far - near) / 2, ample);
    }
  }
  return ample;
}

std::optional<Vector3> shortest_freeing_shift(const Placement& solids,
                                              const Transform& world_in_b) {
  if (is_freed_by(solids, {})) return Vector3{};
  std::optional<Vector3> best;
  const auto consider = [&](const Vector3& direction, double longest) {
    if (best) longest = norm(*best) - 2 * shift_precision;
    if (const auto length = freeing_length(solids, direction, longest)) best = *length * direction;
  };
  const std::vector<Vector3> directions = likely_directions(solids, world_in_b);
  for (const double share : rising_shares) {
    for (const Vector3& direction : directions) consider(direction, share * longest_shift);
    if (best) break;
  }
  // A coarse search with a longer shift spares the fine one for contacts that are plainly too deep.
  if (!best && any_freeing_direction(solids, 32, 1.5 * longest_shift)) {
    if (const auto direction = any_freeing_direction(solids, 256, longest_shift))
      consider(*direction, longest_shift);
  }
  if (!best) return std::nullopt;
  // The shortest way out is square to the face, on one side of it or on the other.
  const Vector3 normal = least_separation(shifted(solids, *best), 0, 2 * rest_gap).normal;
  for (const double side : {1, -1}) consider(side * normal, longest_shift);
  return best;
}

}  // namespace vernier::collision
