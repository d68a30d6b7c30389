#include "tool/arm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "io/words.hpp"

namespace vernier::host {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

double value_of(const Body& link, StateView state) {
  return link.offset + link.multiplier * state[link.variable];
}

}  // namespace

Arm::Arm(const Assembly& links, const Space& space, const std::string& tool)
    : links_(links), space_(space) {
  for (const Joint& joint : space.joints) is_periodic_.push_back(joint.angular && !joint.wraps);
  std::map<std::string_view, std::size_t> numbers;
  for (const Body& link : links.bodies) {
    const bool moves = link.variable >= 0 && link.motion != Motion::fixed;
    Node node{world, moves ? link.origin : link.relative_pose({}), moves};
    if (const auto parent = numbers.find(link.parent); parent != numbers.end()) {
      const Node& above = nodes_[parent->second];
      node.carrier = above.moves ? parent->second : above.carrier;
      if (!above.moves) node.offset = above.offset * node.offset;
    }
    if (moves &&
        (link.motion == Motion::prismatic || link.multiplier != std::round(link.multiplier))) {
      is_periodic_[link.variable] = false;
    }
    if (moves || node.carrier != world) tool_ = nodes_.size();
    numbers[link.name] = nodes_.size();
    nodes_.push_back(node);
  }
  if (!tool.empty()) tool_ = link_named(tool);
}

std::optional<std::size_t> Arm::find_link(const std::string& name) const {
  const auto link = std::ranges::find(links_.bodies, name, &Body::name);
  if (link == links_.bodies.end()) return std::nullopt;
  return link - links_.bodies.begin();
}

std::size_t Arm::link_named(const std::string& name) const {
  if (name.empty()) return tool_;
  if (const auto link = find_link(name)) return *link;
  std::vector<std::string> names;
  names.reserve(links_.bodies.size());
  for (const Body& link : links_.bodies) names.push_back(link.name);
  throw Error(Status::invalid_query,
              fmt::format("the robot has no link '{}'{}", name, suggest(name, names)));
}

JointList Arm::joints_moving(std::size_t link) const {
  JointList joints;
  for (; link != world; link = nodes_[link].carrier) {
    if (nodes_[link].moves)
      joints.push_back(static_cast<std::size_t>(links_.bodies[link].variable));
  }
  std::ranges::sort(joints);
  joints.erase(std::ranges::unique(joints).begin(), joints.end());
  return joints;
}

Transform Arm::pose(std::size_t link, StateView state) const {
  Transform result;
  for (; link != world; link = nodes_[link].carrier) {
    const Body& body = links_.bodies[link];
    if (nodes_[link].moves) {
      const double value = value_of(body, state);
      result = (body.motion == Motion::revolute ? Transform::turn(body.axis, value)
                                                : Transform::shift(value * body.axis)) *
               result;
    }
    result = nodes_[link].offset * result;
  }
  return result;
}

LinkPose Arm::named_pose(std::size_t link, StateView state) const {
  const Transform frame = pose(link, state);
  return {name_of(link), frame.translation, quaternion_of(frame)};
}

// A revolute joint at the rate w, at most r from the point, adds w^2 r to its acceleration. It also
// turns the velocity v that the joints beyond it give to the point, which adds 2 w v.
Arm::MotionBounds Arm::bounds(std::size_t link, const Vector3& point, StateView from,
                              StateView to) const {
  MotionBounds most;
  double reach = norm(point);
  double& speed = most.speed;
  for (; link != world; link = nodes_[link].carrier) {
    if (const Body& body = links_.bodies[link]; nodes_[link].moves) {
      const double rate = std::abs(value_of(body, to) - value_of(body, from));
      if (body.motion == Motion::revolute) {
        most.turn += rate;
        most.bend += rate * (rate * reach + 2 * speed);
        speed += rate * reach;
      } else {
        speed += rate;
        reach += std::max(std::abs(value_of(body, from)), std::abs(value_of(body, to)));
      }
    }
    reach += norm(nodes_[link].offset.translation);
  }
  return most;
}

State Arm::on_nearest_turn(StateView state, StateView near) const {
  State result = space_.unwrap(state, near);
  for (std::size_t j = 0; j < result.size(); ++j) {
    if (is_periodic_[j]) result[j] += whole_turn * std::round((near[j] - result[j]) / whole_turn);
  }
  return result;
}

State Arm::on_nearest_allowed_turn(StateView state, StateView near) const {
  // In radians or metres. It covers a limit that is pi, rounded.
  constexpr double rounding = 1e-7;
  State result = on_nearest_turn(state, near);
  for (std::size_t j = 0; j < result.size(); ++j) {
    const Joint& joint = space_.joints[j];
    if (joint.wraps) continue;
    const auto excess = [&](double value) {
      return value - std::clamp(value, joint.lower, joint.upper);
    };
    double value = result[j];
    if (const double over = excess(value); is_periodic_[j] && std::abs(over) > rounding) {
      value -=
          std::copysign(whole_turn * std::ceil((std::abs(over) - rounding) / whole_turn), over);
    }
    if (std::abs(excess(value)) <= rounding)
      result[j] = std::clamp(value, joint.lower, joint.upper);
  }
  return result;
}

std::vector<State> Arm::whole_turns_of(const State& state, StateView near) const {
  constexpr std::size_t most = 64;
  std::vector<State> states{state};
  for (std::size_t j = 0; j < state.size(); ++j) {
    const std::size_t so_far = states.size();
    for (const int turns : {-1, 1, -2, 2}) {
      const double value = state[j] + turns * whole_turn;
      if (!is_periodic_[j] || value < space_.joints[j].lower || value > space_.joints[j].upper)
        continue;
      for (std::size_t i = 0; i < so_far; ++i) states.emplace_back(State(states[i]))[j] = value;
    }
    if (states.size() <= most) continue;
    std::ranges::stable_sort(states, {},
                             [&](const State& each) { return space_.distance(each, near); });
    states.resize(most);
  }
  return states;
}

}  // namespace vernier::host
