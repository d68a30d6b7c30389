#include "checkers/fcl/explanation.hpp"

#include <fmt/format.h>

#include <random>

#include "checkers/fcl/narrow_phase.hpp"
#include "checkers/fcl/resting.hpp"

namespace vernier::collision {
namespace {

std::string contact_text(const Model& model, const Pair& pair, const std::string& verb) {
  return fmt::format("is in collision: '{}' {} '{}'", model.parts[pair.a].name(), verb,
                     model.parts[pair.b].name());
}

/// For a pair that collides.
std::string describe_contact(const Model& model, const Pair& pair, const Placement& solids,
                             double padding) {
  if (surfaces_within(solids, contact_tolerance)) return contact_text(model, pair, "touches");
  if (either_contains(solids)) return contact_text(model, pair, "is inside or around");
  return contact_text(model, pair, fmt::format("is within the padding of {} m from", padding));
}

/// Suggests `hollow` when a part is wholly inside a closed obstacle. Allowing the pair instead
/// would let the robot through the walls.
std::optional<std::string> enclosure_hint(const Model& model, const Pair& pair,
                                          const Placement& solids) {
  const Part& outer = model.parts[pair.b];
  if (outer.kind != Part::Kind::obstacle || !is_inside(solids) || surfaces_within(solids, 0)) {
    return std::nullopt;
  }
  return fmt::format(
      "; a closed mesh is solid, so if '{}' is a room, set hollow = true in its "
      "[[map.object]], or in [map] if it comes from the file",
      outer.name());
}

/// A camera sees the robot and what it carries too.
std::optional<std::string> sensor_hint(const Model& model, const Pair& pair) {
  if (model.parts[pair.b].solid().points() == nullptr) return std::nullopt;
  return "; if the sensor saw the robot or what it carries, load its data as an object whose "
         "`filter` is wider than the padding";
}

bool collides_in_every_state(const Model& model, const Pair& pair, const Space& space) {
  constexpr int samples = 200;
  std::mt19937 random(1);
  State state(space.dimension());
  std::vector<Transform> poses;
  for (int i = 0; i < samples; ++i) {
    for (std::size_t j = 0; j < state.size(); ++j) {
      state[j] = std::lerp(space.joints[j].lower, space.joints[j].upper, std::ldexp(random(), -32));
    }
    model.forward_kinematics(state, poses);
    if (!collide(model.placement(pair, poses), model.padding(pair))) return false;
  }
  return true;
}

std::string remedy(const Model& model, const Pair& pair, const Placement& solids,
                   const Space& space) {
  if (auto hint = enclosure_hint(model, pair, solids)) return *hint;
  if (auto hint = sensor_hint(model, pair)) return *hint;
  const Part& a = model.parts[pair.a];
  const Part& b = model.parts[pair.b];
  const std::string allow = fmt::format(R"(set map.allow."{}" = ["{}"])", b.name(), a.name());
  if (collides_in_every_state(model, pair, space)) {
    return fmt::format("; they do so in every pose that was tried, so if that is meant, {}", allow);
  }
  if (b.kind == Part::Kind::obstacle && may_rest(model, pair, /*is_start=*/true)) {
    return a.kind == Part::Kind::carried
               ? "; a carried object may rest up to 1 mm deep in a surface, or with padding up to "
                 "1 mm above it, and only at the start or the goal"
               : "; the links that held an object may leave it from up to 1 mm deep, and only at "
                 "the start; `hold` opens the fingers";
  }
  const bool are_siblings = a.kind == Part::Kind::link && b.kind == Part::Kind::link &&
                            b.frame != 0 &&
                            model.frames[a.frame].parent == model.frames[b.frame].parent;
  if (!are_siblings) return "";
  return fmt::format("; if they are the fingers of a gripper, keep it open with robot.hold, or {}",
                     allow);
}

}  // namespace

std::string explain_fixed_contact(const Model& model, const Pair& pair) {
  const Placement solids = model.placement(pair, {Transform{}});
  std::optional<std::string> hint = enclosure_hint(model, pair, solids);
  if (!hint) hint = sensor_hint(model, pair);
  return describe_contact(model, pair, solids, 0) +
         hint.value_or("; neither moves, so if that is meant, list them in map.allow");
}

std::string explain_state(const Model& model, const Space& space, StateView state) {
  std::vector<Transform> poses;
  model.forward_kinematics(state, poses);
  const std::vector<Pair> pairs =
      model.pairs_near(poses, model.even_margins(2 * contact_tolerance));
  for (const Pair& pair : pairs) {
    if (!is_blocked(model, pair, poses)) continue;
    const Placement solids = model.placement(pair, poses);
    return describe_contact(model, pair, solids, model.padding(pair)) +
           remedy(model, pair, solids, space);
  }
  for (const Pair& pair : pairs) {
    if (surfaces_within(model.placement(pair, poses),
                        model.padding(pair) + 2 * contact_tolerance)) {
      return contact_text(model, pair, "all but touches");
    }
  }
  return "is in collision";
}

}  // namespace vernier::collision
