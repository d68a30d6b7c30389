#include "world/endpoints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/words.hpp"
#include "text/coordinate_names.hpp"

namespace vernier::host {
namespace {

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

/// The joints x and y also go by the names that GIS programs use, and yaw by some others.
std::optional<double> value_of_joint(const JointValues& values, const std::string& joint) {
  if (const auto value = find_value(values, joint)) return value;
  if (joint == "yaw") {
    for (const std::string name : yaw_names) {
      if (const auto degrees = find_value(values, name + "_deg"))
        return *degrees * std::numbers::pi / 180;
    }
    return find_any(values, yaw_names);
  }
  const bool is_x = lower_case(joint) == "x";
  if (!is_x && lower_case(joint) != "y") return std::nullopt;
  if (const auto length = find_any(values, is_x ? x_names : y_names)) return length;
  return is_x ? find_any(values, longitude_names) : find_any(values, latitude_names);
}

struct EndResolver {
  End end;
  const Space& space;
  bool is_request = false;
  /// Messages call the values by this name.
  const char* subject = name_of(end);

  /// Only a robot in the plane has a radius.
  bool is_arm() const { return space.dimension() > 2 && space.radius == 0; }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw Error(Status::invalid_query, fmt::format("the {} {}", subject, cause));
  }

  State operator()(const State& values) const {
    if (values.size() != space.dimension()) {
      refuse(fmt::format(
          "has {} values, but the robot takes {}: {}{}", values.size(), space.dimension(),
          join(names_of(space.joints)),
          end == End::goal && is_arm() && (values.size() == 3 || values.size() == 7)
              ? "; a pose is written { position = [x, y, z], quaternion = [x, y, z, w] }"
              : ""));
    }
    for (const double value : values) {
      if (!std::isfinite(value)) refuse("holds a number that is not finite");
    }
    return values;
  }

  State operator()(const std::string& name) const {
    const auto& named = space.named_states;
    for (const NamedState& each : named) {
      if (each.name == name) return each.state;
    }
    if (parse_number(split(name, ',').front()))
      refuse(fmt::format("must be a list: write [{}]", name));
    refuse(fmt::format(
        "'{}' is not one of the robot's named states{}{}", name, suggest(name, names_of(named)),
        is_arm()
            ? "; a state of an SRDF must set every joint that is planned for, so see robot.group"
            : ""));
  }

  State operator()(const JointValues& by_name) const {
    State state;
    std::vector<std::string> missing;
    for (const Joint& joint : space.joints) {
      const std::optional<double> value = value_of_joint(by_name, joint.name);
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

  State operator()(const PoseGoals& /*poses*/) const { return {}; }
};

}  // namespace

std::optional<double> find_value(const JointValues& values, const std::string& joint) {
  if (const auto exact = values.find(joint); exact != values.end()) return exact->second;
  for (const auto& [name, value] : values) {
    if (lower_case(name) == lower_case(joint)) return value;
  }
  return std::nullopt;
}

std::optional<double> find_any(const JointValues& values, std::span<const char* const> names) {
  for (const char* name : names) {
    if (const auto value = find_value(values, name)) return value;
  }
  return std::nullopt;
}

std::optional<Point> find_lon_lat(const JointValues& values) {
  const auto longitude = find_any(values, longitude_names);
  const auto latitude = find_any(values, latitude_names);
  if (!longitude || !latitude || find_any(values, x_names) || find_any(values, y_names))
    return std::nullopt;
  return Point{*longitude, *latitude};
}

void refuse_end(End end, const std::string& cause) {
  throw Error(end == End::start ? Status::invalid_start : Status::invalid_goal,
              fmt::format("the {} {}", name_of(end), cause));
}

void clamp_to_limits(std::span<double> state, const Space& space) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Joint& joint = space.joints[i];
    if (!joint.wraps) state[i] = std::clamp(state[i], joint.lower, joint.upper);
  }
}

std::string spell_state(StateView state) {
  return fmt::format("({:.10g})", fmt::join(state, ", "));
}

State resolve_state(const Endpoint& given, End end, const Space& space) {
  return std::visit(EndResolver{end, space}, given);
}

void resolve_start_motion(const Query& query, const Space& space, Step& step) {
  if (is_absent(query.start_velocity) && is_absent(query.start_acceleration)) return;
  const auto resolve = [&](const Endpoint& rates, const char* key) {
    const EndResolver resolver{End::start, space, false, key};
    if (std::holds_alternative<std::string>(rates)) resolver.refuse("must hold numbers");
    return is_absent(rates) ? State(space.dimension()) : std::visit(resolver, rates);
  };
  State velocity = resolve(query.start_velocity, "start_velocity");
  State acceleration = resolve(query.start_acceleration, "start_acceleration");
  if (const State rest(space.dimension()); velocity == rest && acceleration == rest) return;
  step.start_velocity = std::move(velocity);
  step.start_acceleration = std::move(acceleration);
}

Step resolve_endpoints(const Query& query, const Space& space) {
  Step step;
  if (!is_absent(query.start)) {
    step.start = std::visit(EndResolver{End::start, space, query.request != nullptr}, query.start);
  }
  const auto add_goal = [&](const auto& goal) {
    const State state = std::visit(EndResolver{End::goal, space}, goal);
    step.goals.push_back(
        {state.empty() || step.start.empty() ? state : space.unwrap(state, step.start)});
  };
  if (query.goals.empty()) {
    add_goal(query.goal);
  } else if (!is_absent(query.goal)) {
    throw Error(Status::invalid_query, "give 'goal' or 'goals', not both");
  }
  for (const AnyGoal& goal : query.goals) add_goal(goal);
  return step;
}

}  // namespace vernier::host
