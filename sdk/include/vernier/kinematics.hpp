// Forward kinematics of a robot with links. The host judges paths and solutions by it.
#pragma once

#include <map>
#include <numbers>
#include <vernier/ik.hpp>
#include <vernier/robot_model.hpp>
#include <vernier/rotation.hpp>

namespace vernier {

/// A link is known by its index among the assembly's bodies. No member throws.
class Arm {
 public:
  /// Upper bounds for one link during a straight motion in joint space that takes unit time.
  struct MotionBounds {
    /// The link's angular speed, in radians.
    double turn = 0;
    /// The speed and the acceleration of one point of the link, in metres.
    double speed = 0;
    double bend = 0;
  };

  /// A Twist is the velocity of a point of a link, and the link's angular velocity, in the world.
  struct Twist {
    Vector3 linear{};
    Vector3 angular{};
  };

  /// The links and the space must outlive the arm.
  Arm(const Assembly& links, const Space& space);

  const Space& space() const { return space_; }
  const std::vector<Body>& links() const { return links_.bodies; }
  const std::string& name_of(std::size_t link) const { return links_.bodies[link].name; }
  std::optional<std::size_t> find_link(const std::string& name) const;
  /// Lists the joints that move a link, in ascending order.
  JointList joints_moving(std::size_t link) const;
  /// Tells whether no joint lies between two links.
  bool are_rigid(std::size_t a, std::size_t b) const { return mover_of(a) == mover_of(b); }
  /// Tells whether a joint has limits, and a whole turn of it leaves every link where it is.
  bool is_periodic(std::size_t joint) const { return is_periodic_[joint]; }

  /// Returns a link's pose in the world.
  Transform pose(std::size_t link, StateView state) const;
  /// Returns the Jacobian of a point of a link, as the twist that a unit speed of each joint gives.
  /// Here and below, `point` is in the link's frame.
  std::vector<Twist> jacobian(std::size_t link, StateView state, const Vector3& point = {}) const;
  MotionBounds bounds(std::size_t link, const Vector3& point, StateView from, StateView to) const;

  /// Adds whole turns to a state's joints, to bring each as close to `near` as it can be.
  State on_nearest_turn(StateView state, StateView near) const;
  /// Does the same, but prefers a turn that is within the joint's limits.
  State on_nearest_allowed_turn(StateView state, StateView near) const;
  /// Returns the solution nearest to the request's guess, which may be outside the limits. It lets
  /// the solver's exceptions pass.
  std::optional<State> solve_nearby(const IkSolver& solver, const IkRequest& request,
                                    Context context) const;

 private:
  static constexpr std::size_t world = ~std::size_t{0};
  static constexpr double whole_turn = 2 * std::numbers::pi;

  /// A link's frame relative to its carrier, which is the nearest link above it that a joint moves.
  struct Node {
    std::size_t carrier;
    /// If the link's own joint moves, the offset leads only up to that joint.
    Transform offset;
    bool moves;
  };

  static double value_of(const Body& link, StateView state) {
    return link.offset + link.multiplier * state[link.variable];
  }
  /// Returns what a link's own joint adds to its pose.
  Transform joint_motion(std::size_t link, StateView state) const {
    const Body& body = links_.bodies[link];
    const double value = value_of(body, state);
    return body.motion == Motion::revolute ? Transform::turn(body.axis, value)
                                           : Transform::shift(value * body.axis);
  }
  std::size_t mover_of(std::size_t link) const {
    return nodes_[link].moves ? link : nodes_[link].carrier;
  }

  const Assembly& links_;
  const Space& space_;
  std::vector<Node> nodes_;
  std::vector<bool> is_periodic_;
};

/// Gives the place of a link's origin in any state, as `speed_at` and `peak_speed` need it.
struct OriginOf {
  const Arm& arm;
  std::size_t link;

  Vector3 operator()(StateView state) const { return arm.pose(link, state).translation; }
};

inline Arm::Arm(const Assembly& links, const Space& space) : links_(links), space_(space) {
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
    numbers[link.name] = nodes_.size();
    nodes_.push_back(node);
  }
}

inline std::optional<std::size_t> Arm::find_link(const std::string& name) const {
  const auto link = std::ranges::find(links_.bodies, name, &Body::name);
  if (link == links_.bodies.end()) return std::nullopt;
  return link - links_.bodies.begin();
}

inline JointList Arm::joints_moving(std::size_t link) const {
  JointList joints;
  for (; link != world; link = nodes_[link].carrier) {
    if (nodes_[link].moves)
      joints.push_back(static_cast<std::size_t>(links_.bodies[link].variable));
  }
  std::ranges::sort(joints);
  joints.erase(std::ranges::unique(joints).begin(), joints.end());
  return joints;
}

inline Transform Arm::pose(std::size_t link, StateView state) const {
  Transform result;
  for (; link != world; link = nodes_[link].carrier) {
    if (nodes_[link].moves) result = joint_motion(link, state) * result;
    result = nodes_[link].offset * result;
  }
  return result;
}

// The twists are gathered in the link's own frame, on the way up to the root.
inline std::vector<Arm::Twist> Arm::jacobian(std::size_t link, StateView state,
                                             const Vector3& point) const {
  std::vector<Twist> columns(space_.dimension());
  Transform below;
  for (; link != world; link = nodes_[link].carrier) {
    if (const Body& body = links_.bodies[link]; nodes_[link].moves) {
      auto& [linear, angular] = columns[body.variable];
      const Vector3 axis = body.multiplier * body.axis;
      const bool turns = body.motion == Motion::revolute;
      linear = linear + below.rotate_back(turns ? cross(axis, below * point) : axis);
      if (turns) angular = angular + below.rotate_back(axis);
      below = joint_motion(link, state) * below;
    }
    below = nodes_[link].offset * below;
  }
  for (Twist& column : columns)
    column = {below.rotate(column.linear), below.rotate(column.angular)};
  return columns;
}

// A revolute joint at the rate w, at most r from the point, adds w^2 r to its acceleration. It also
// turns the velocity v that the joints beyond it give to the point, which adds 2 w v.
inline Arm::MotionBounds Arm::bounds(std::size_t link, const Vector3& point, StateView from,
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

inline State Arm::on_nearest_turn(StateView state, StateView near) const {
  State result = space_.unwrap(state, near);
  for (std::size_t j = 0; j < result.size(); ++j) {
    if (is_periodic_[j]) result[j] += whole_turn * std::round((near[j] - result[j]) / whole_turn);
  }
  return result;
}

inline State Arm::on_nearest_allowed_turn(StateView state, StateView near) const {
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

inline std::optional<State> Arm::solve_nearby(const IkSolver& solver, const IkRequest& request,
                                              Context context) const {
  const Path solutions = solver.solve(request, context);
  std::optional<State> nearest;
  const auto distance = [&](const State& state) { return space_.distance(state, request.guess); };
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    State state = on_nearest_turn(solutions[i], request.guess);
    if (!nearest || distance(state) < distance(*nearest)) nearest = std::move(state);
  }
  return nearest;
}

}  // namespace vernier
