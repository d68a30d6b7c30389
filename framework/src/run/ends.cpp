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
  bool is_request;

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

  State operator()(const JointValues& by_name) const {
    State state;
    std::vector<std::string> missing;
    for (const Joint& joint : environment.space.joints) {
      const std::optional<double> value = find_value(by_name, joint.name);
      if (!value) missing.push_back("'" + joint.name + "'");
      state.push_back(value.value_or(0));
    }
    if (!missing.empty()) {
      refuse(fmt::format(
          "gives no value for the joint{} {}{}", missing.size() > 1 ? "s" : "", join(missing),
          is_request ? "; nor does the scene, which a start state with is_diff relies on" : ""));
    }
    return (*this)(state);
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

void require_within_limits(StateView state, const Environment& environment, Status status,
                           const char* which) {
  const Space& space = environment.space;
  const bool is_start = status == Status::invalid_start;
  const Joint* joint =
      joint_past_limit(state, space, is_start ? environment.start_tolerance : limit_tolerance);
  if (joint == nullptr) return;
  const double value = state[static_cast<std::size_t>(joint - space.joints.data())];
  std::string message =
      fmt::format("the {} puts '{}' at {}, outside its limits of {:.6g} to {:.6g}", which,
                  joint->name, value, joint->lower, joint->upper);
  if (const auto stage = environment.narrowed_by.find(joint->name);
      stage != environment.narrowed_by.end()) {
    message += ", which " + stage->second + " sets";
  }
  // More than this, in radians or metres, is no error of measurement.
  constexpr double slight = 0.1;
  if (looks_like_degrees(state, space)) {
    message += "; the values look like degrees, and must be radians";
  } else if (is_start && environment.links && joint_past_limit(state, space, slight) == nullptr) {
    message += "; if the robot really is there, raise robot.start_tolerance";
  }
  throw Error(status, message);
}

bool has_same_pose(const Assembly& links, StateView one, StateView other) {
  const auto is_near = [](double a, double b) { return std::abs(a - b) < 1e-9; };
  return std::ranges::equal(links.poses(one), links.poses(other),
                            [&](const auto& a, const auto& b) {
                              return std::ranges::equal(a.rotation, b.rotation, is_near) &&
                                     std::ranges::equal(a.translation, b.translation, is_near);
                            });
}

}  // namespace

std::optional<double> find_value(const JointValues& values, const std::string& joint) {
  if (const auto exact = values.find(joint); exact != values.end()) return exact->second;
  for (const auto& [name, value] : values) {
    if (lower_case(name) == lower_case(joint)) return value;
  }
  return std::nullopt;
}

const Joint* joint_past_limit(StateView state, const Space& space, double tolerance) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Joint& joint = space.joints[i];
    if (joint.wraps) continue;
    if (state[i] < joint.lower - tolerance || state[i] > joint.upper + tolerance) return &joint;
  }
  return nullptr;
}

std::string hint_at_other_turn(const Ends& ends, const Environment& environment, Call& call) {
  if (!environment.links) return "";
  constexpr double turn = 2 * std::numbers::pi;
  State other = ends.goal;
  std::vector<std::string> changes;
  for (std::size_t i = 0; i < other.size(); ++i) {
    const Joint& joint = environment.space.joints[i];
    // Any turn towards the start may avoid a wall, even one that ends farther from it.
    const double turns = std::max(1.0, std::round(std::abs(ends.goal[i] - ends.start[i]) / turn));
    State turned = other;
    turned[i] -= std::copysign(turns * turn, ends.goal[i] - ends.start[i]);
    if (!joint.angular || joint.wraps || std::abs(ends.goal[i] - ends.start[i]) < turn / 8 ||
        joint_past_limit(turned, environment.space) != nullptr ||
        !has_same_pose(environment.links->assembly(), other, turned)) {
      continue;
    }
    changes.push_back(fmt::format("'{}' at {:.6g}", joint.name, turned[i]));
    if (std::abs(turned[i] - ends.start[i]) < std::abs(other[i] - ends.start[i])) other = turned;
  }
  if (changes.empty()) return "";
  const bool is_proved =
      other != ends.goal && call.invoke(environment.checker_instance.title(), [&] {
        return environment.checker->is_free(ends.start, other, call.context());
      });
  if (is_proved) {
    return fmt::format(
        "; the goal [{:.10g}] is the same pose a whole turn away, and can be reached",
        fmt::join(other, ", "));
  }
  return "; the same pose a whole turn away may be reachable, with " + join(changes, " or ");
}

std::string spell_state(StateView state) {
  return fmt::format("({:.10g})", fmt::join(state, ", "));
}

Ends resolve_ends(const Query& asked, const Environment& environment) {
  const bool is_request = asked.request && environment.workcell != nullptr;
  const Query& query =
      is_request ? environment.workcell->with_defaults(asked, environment.space) : asked;
  State start = std::visit(EndResolver{"start", environment, is_request}, query.start);
  State goal = environment.space.unwrap(
      std::visit(EndResolver{"goal", environment, false}, query.goal), start);
  return {std::move(start), std::move(goal)};
}

void require_free(const Ends& ends, const Environment& environment, Call& call) {
  const auto require = [&](const State& state, Status status, const char* which) {
    // On a grid the checker speaks first, since it knows the nearest free point.
    if (!environment.inflated) require_within_limits(state, environment, status, which);
    call.invoke(environment.checker_instance.title(), [&] {
      if (environment.checker->is_free(state, call.context())) return;
      const std::string place = environment.links ? "" : spell_state(state) + " ";
      throw Error(status, fmt::format("the {} {}{}", which, place,
                                      environment.checker->why_blocked(state, call.context())));
    });
    require_within_limits(state, environment, status, which);
  };
  require(ends.start, Status::invalid_start, "start");
  require(ends.goal, Status::invalid_goal, "goal");
}

}  // namespace vernier::host
