// Inverse dynamics of a robot with links, by the recursive Newton-Euler method.
//
// A pass from the root gives each link its motion, and so the force that its mass needs. A pass
// back to the root adds up the forces that each joint must pass on. Friction and the motors' own
// inertia are left out.
#pragma once

#include <map>
#include <vernier/geometry.hpp>
#include <vernier/rotation.hpp>

namespace vernier {

/// A joint's torque, or a prismatic joint's force, is the sum of its two parts. If a motion is
/// played k times as fast, `moving` and `tool_acceleration` grow by k squared.
struct Loads {
  /// This part holds the robot up against gravity.
  State holding;
  State moving;
  Vector3 tool_acceleration{};
};

/// No member throws. A link is known by its index among the assembly's bodies.
class Dynamics {
 public:
  /// A link without an inertia has no mass. `gravity` is in m/s^2, in the frame of the root link.
  Dynamics(const Assembly& robot, const Vector3& gravity, std::size_t tool)
      : links_(robot.bodies), gravity_(gravity), tool_(tool) {
    for (const Body& link : links_) {
      const auto parent = numbers_.find(link.parent);
      parents_.push_back(parent != numbers_.end() ? parent->second : links_.size());
      if (link.inertia) masses_.emplace_back(parents_.size() - 1, *link.inertia, Transform());
      numbers_[link.name] = parents_.size() - 1;
    }
  }

  const std::vector<Body>& links() const { return links_; }

  /// Adds the mass of a body of the scene, if a link carries it.
  void carry(const Body& object) {
    const auto link = numbers_.find(object.parent);
    if (link != numbers_.end() && !object.stands && object.inertia)
      masses_.emplace_back(link->second, *object.inertia, object.relative_pose({}));
  }

  Loads loads(StateView state, StateView velocity, StateView acceleration) const;

 private:
  struct Mass {
    Mass(std::size_t carrier, const Inertia& own, const Transform& place)
        : link(carrier), inertia(own), pose(place) {}

    std::size_t link;
    Inertia inertia;
    /// This is the frame of the inertia, in that of the link.
    Transform pose;
  };

  /// A force, and its moment about the world's origin.
  struct Wrench {
    Vector3 force{};
    Vector3 moment{};

    void add(const Wrench& other) { *this = {force + other.force, moment + other.moment}; }
  };

  /// All of this is in the world's frame.
  struct LinkState {
    Transform pose{};
    Vector3 spin{};
    Vector3 spin_rate{};
    Vector3 acceleration{};
    Wrench holding{};
    Wrench moving{};

    /// Returns the acceleration of the point of the link that is `arm` away from its origin.
    Vector3 acceleration_at(const Vector3& arm) const {
      return acceleration + cross(spin_rate, arm) + cross(spin, cross(spin, arm));
    }
  };

  std::vector<Body> links_;
  std::map<std::string, std::size_t> numbers_;
  /// The parent of the root is the world, which comes after the last link.
  std::vector<std::size_t> parents_;
  std::vector<Mass> masses_;
  Vector3 gravity_;
  std::size_t tool_;
};

inline Loads Dynamics::loads(StateView state, StateView velocity, StateView acceleration) const {
  const auto is_driven = [](const Body& link) {
    return link.variable >= 0 && link.motion != Motion::fixed;
  };
  std::vector<LinkState> all(links_.size() + 1);
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const Body& link = links_[i];
    const LinkState& parent = all[parents_[i]];
    const Transform pose = parent.pose * link.relative_pose(state);
    LinkState& own = all[i] = {pose, parent.spin, parent.spin_rate,
                               parent.acceleration_at(pose.translation - parent.pose.translation)};
    if (!is_driven(link)) continue;
    const Vector3 axis = link.multiplier * pose.rotate(link.axis);
    const Vector3 rate = velocity[link.variable] * axis;
    const Vector3 change = acceleration[link.variable] * axis;
    if (link.motion == Motion::revolute) {
      own.spin = own.spin + rate;
      own.spin_rate = own.spin_rate + change + cross(parent.spin, rate);
    } else {
      own.acceleration = own.acceleration + change + 2 * cross(parent.spin, rate);
    }
  }

  for (const auto& [link, inertia, place] : masses_) {
    LinkState& own = all[link];
    const Transform pose = own.pose * place;
    const Vector3 centre = pose * inertia.centre;
    const auto times_tensor = [&, tensor = Transform{inertia.tensor}](const Vector3& vector) {
      return pose.rotate(tensor.rotate(pose.rotate_back(vector)));
    };
    const Vector3 lift = -inertia.mass * gravity_;
    const Vector3 push = inertia.mass * own.acceleration_at(centre - own.pose.translation);
    own.holding.add({lift, cross(centre, lift)});
    own.moving.add({push, cross(centre, push) + times_tensor(own.spin_rate) +
                              cross(own.spin, times_tensor(own.spin))});
  }

  Loads loads{State(state.size()), State(state.size()),
              all[std::min(tool_, links_.size())].acceleration};
  for (std::size_t i = links_.size(); i-- > 0;) {
    const Body& link = links_[i];
    const LinkState& own = all[i];
    all[parents_[i]].holding.add(own.holding);
    all[parents_[i]].moving.add(own.moving);
    if (!is_driven(link)) continue;
    const auto along_axis = [&](const Wrench& wrench) {
      return link.multiplier * dot(own.pose.rotate(link.axis),
                                   link.motion == Motion::prismatic
                                       ? wrench.force
                                       : wrench.moment - cross(own.pose.translation, wrench.force));
    };
    loads.holding[link.variable] += along_axis(own.holding);
    loads.moving[link.variable] += along_axis(own.moving);
  }
  return loads;
}

}  // namespace vernier
