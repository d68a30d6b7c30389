#include "run/ends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/words.hpp"

namespace vernier::host {
namespace {

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

struct EndResolver {
  const char* which;
  const Environment& environment;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw Error(Status::invalid_query, fmt::format("the {} {}", which, cause));
  }

  State operator()(const State& values) const {
    const Space& space = environment.space;
    if (values.size() != space.dimension()) {
      refuse(fmt::format("has {} values, but the robot takes {}: {}", values.size(),
                         space.dimension(), join(names_of(space.joints))));
    }
    for (const double value : values) {
      if (!std::isfinite(value)) refuse("holds a number that is not finite");
    }
    return values;
  }

  State operator()(const std::string& name) const {
    const auto& named = environment.space.named_states;
    for (const NamedState& each : named) {
      if (each.name == name) return each.state;
    }
    if (parse_number(split(name, ',').front()))
      refuse(fmt::format("must be a list: write [{}]", name));
    refuse(fmt::format("'{}' is not one of the robot's named states{}", name,
                       suggest(name, names_of(named))));
  }

  State operator()(const std::map<std::string, double>& by_name) const {
    State state;
    for (const Joint& joint : environment.space.joints) {
      auto found = by_name.find(joint.name);
      if (found == by_name.end()) {
        found = std::find_if(by_name.begin(), by_name.end(), [&](const auto& given) {
          return lower_case(given.first) == lower_case(joint.name);
        });
      }
      if (found == by_name.end()) refuse("gives no value for the joint '" + joint.name + "'");
      state.push_back(found->second);
    }
    if (environment.links) require_held_joints(by_name);
    return (*this)(state);
  }

  /// Planning as if a finger were somewhere else would check the wrong shape.
  void require_held_joints(const std::map<std::string, double>& by_name) const {
    for (const Body& link : environment.links->assembly().bodies) {
      const auto given = by_name.find(link.joint);
      if (link.motion == Motion::fixed || link.variable >= 0 || given == by_name.end()) continue;
      if (std::abs(given->second - link.offset) <= limit_tolerance) continue;
      refuse(
          fmt::format("puts '{0}' at {1}, but that joint is outside the group and held at {2}; "
                      "set robot.hold.{0} = {1}",
                      link.joint, given->second, link.offset));
    }
  }
};

bool looks_like_degrees(StateView state, const Space& space) {
  State radians(state.begin(), state.end());
  bool is_large = false;
  for (std::size_t i = 0; i < radians.size(); ++i) {
    if (!space.joints[i].angular) continue;
    is_large = is_large || (!space.joints[i].wraps && std::abs(radians[i]) > 2 * std::numbers::pi);
    radians[i] *= std::numbers::pi / 180;
  }
  return is_large && std::all_of(radians.begin(), radians.end(), [](double value) {
           return std::abs(value) <= 4 * std::numbers::pi;
         });
}

void require_within_limits(StateView state, const Space& space, Status status, const char* which) {
  const Joint* joint = joint_past_limit(state, space);
  if (joint == nullptr) return;
  const double value = state[static_cast<std::size_t>(joint - space.joints.data())];
  throw Error(status,
              fmt::format("the {} puts '{}' at {}, outside its limits of {:.6g} to {:.6g}{}", which,
                          joint->name, value, joint->lower, joint->upper,
                          looks_like_degrees(state, space)
                              ? "; the values look like degrees, and must be radians"
                              : ""));
}

}  // namespace

const Joint* joint_past_limit(StateView state, const Space& space) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Joint& joint = space.joints[i];
    if (joint.wraps) continue;
    if (state[i] < joint.lower - limit_tolerance || state[i] > joint.upper + limit_tolerance) {
      return &joint;
    }
  }
  return nullptr;
}

std::string spell_state(StateView state) {
  return fmt::format("({:.10g})", fmt::join(state, ", "));
}

Ends resolve_ends(const Query& query, const Environment& environment) {
  State start = std::visit(EndResolver{"start", environment}, query.start);
  State goal =
      environment.space.unwrap(std::visit(EndResolver{"goal", environment}, query.goal), start);
  return {std::move(start), std::move(goal)};
}

void require_free(const Ends& ends, const Environment& environment, Call& call) {
  const auto require = [&](const State& state, Status status, const char* which) {
    // On a grid the checker speaks first, since it knows the nearest free point.
    if (!environment.inflated) require_within_limits(state, environment.space, status, which);
    call.invoke(environment.checker_instance.title(), [&] {
      if (environment.checker->is_free(state, call.context())) return;
      const std::string place = environment.links ? "" : spell_state(state) + " ";
      throw Error(status, fmt::format("the {} {}{}", which, place,
                                      environment.checker->why_blocked(state, call.context())));
    });
    require_within_limits(state, environment.space, status, which);
  };
  require(ends.start, Status::invalid_start, "start");
  require(ends.goal, Status::invalid_goal, "goal");
}

}  // namespace vernier::host
