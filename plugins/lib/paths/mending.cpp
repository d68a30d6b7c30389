#include "lib/paths/mending.hpp"

namespace vernier::paths {
namespace {

State nearest_on(const Path& path, StateView state, const Space& space) {
  State nearest(path.front().begin(), path.front().end());
  for (std::size_t i = 1; i < path.size(); ++i) {
    // By the law of cosines.
    const double length = space.distance(path[i - 1], path[i]);
    const double before = space.distance(path[i - 1], state);
    const double after = space.distance(path[i], state);
    const double share =
        length > 0 ? 0.5 + (before * before - after * after) / (2 * length * length) : 0;
    State foot = interpolate(path[i - 1], path[i], std::clamp(share, 0.0, 1.0));
    if (space.distance(foot, state) < space.distance(nearest, state)) nearest = std::move(foot);
  }
  return nearest;
}

/// Returns a state near a contact, through which the ends of its motion seem to see each other.
std::optional<State> step_aside(const Path& path, Contact contact, const Path& free,
                                const Space& space, Screening& screening, base::QuickRandom& random,
                                Context context) {
  // These lengths are in radians. The samples are densest within `near` of the contact.
  constexpr double first_step = 0.02;
  constexpr double near = 0.15;
  constexpr double spacing = 0.1;
  constexpr int tries = 24;
  const StateView from = path[contact.segment];
  const StateView to = path[contact.segment + 1];
  const State blocked = interpolate(from, to, contact.fraction);
  const State safe = nearest_on(free, blocked, space);
  const auto towards = [&](StateView begin, StateView end, double most) {
    return interpolate(begin, end, std::min(1.0, most / space.distance(begin, end)));
  };
  double step = first_step;
  for (int i = 0; i < tries; ++i, step *= 1.2) {
    State aside = towards(blocked, safe, step);
    for (std::size_t j = 0; j < aside.size(); ++j) {
      const Joint& joint = space.joints[j];
      aside[j] += step * (2 * base::random_unit(random) - 1);
      if (!joint.wraps) aside[j] = std::clamp(aside[j], joint.lower, joint.upper);
    }
    const auto passes = [&](double reach) {
      const Path bend =
          path_through({towards(aside, from, reach), aside, towards(aside, to, reach)});
      return screening.motions_pass(space, bend.states(), spacing, context);
    };
    if (passes(near) && passes(HUGE_VAL)) return aside;
  }
  return std::nullopt;
}

}  // namespace

bool mend(Path& path, const Path& free, const Motions& motions, Screening& screening,
          base::QuickRandom& random, Context context) {
  const std::size_t most_contacts = 4 + path.size();
  for (std::size_t i = 0; i < most_contacts && !context.stopped(); ++i) {
    const std::optional<Contact> contact = motions.find_contact(path.states(), context);
    if (!contact) return true;
    if (contact->segment + 1 >= path.size()) return false;
    const std::optional<State> aside =
        step_aside(path, *contact, free, motions.space(), screening, random, context);
    if (!aside) return false;
    // A waypoint that is itself blocked gives way to the new one.
    const std::size_t next = contact->segment + 1;
    const bool is_waypoint = contact->fraction == 1 && next + 1 < path.size();
    replace_stretch(path, next, is_waypoint ? next + 1 : next, {aside->data(), 1, path.dimension});
  }
  return false;
}

}  // namespace vernier::paths
