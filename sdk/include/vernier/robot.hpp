// A Robot describes its configuration space. The contracts are in abi/robot.h.
#pragma once

#include <vernier/abi/robot.h>

#include <cmath>
#include <string>
#include <vector>
#include <vernier/detail/bridge.hpp>
#include <vernier/path.hpp>

namespace vernier {

struct Joint {
  std::string name;
  double lower = 0;
  double upper = 0;
  double weight = 1;
  bool angular = false;
  bool wraps = false;
  double max_velocity = 0;
};

struct NamedState {
  std::string name;
  State state;
};

struct Space {
  std::vector<Joint> joints;
  std::vector<NamedState> named_states{};
  /// A robot in the plane fits in a disc of this radius. A radius of 0 is a point.
  double radius = 0;

  std::size_t dimension() const { return joints.size(); }

  /// Returns the weighted length of the straight motion. A wrapping joint moves by the plain
  /// difference of its values, even if the other way round is shorter.
  double distance(StateView from, StateView to) const {
    double sum = 0;
    for (std::size_t i = 0; i < joints.size(); ++i) {
      const double step = joints[i].weight * (to[i] - from[i]);
      sum += step * step;
    }
    return std::sqrt(sum);
  }

  double length(const Path& path) const {
    double sum = 0;
    for (std::size_t i = 1, count = path.size(); i < count; ++i) {
      sum += distance(path[i - 1], path[i]);
    }
    return sum;
  }

  /// Returns the same configuration, with each wrapping joint on the turn nearest to `near`.
  State unwrap(StateView state, StateView near) const {
    State result(state.begin(), state.end());
    for (std::size_t i = 0; i < joints.size(); ++i) {
      if (!joints[i].wraps) continue;
      const double turn = joints[i].upper - joints[i].lower;
      result[i] += turn * std::round((near[i] - state[i]) / turn);
    }
    return result;
  }

  /// Returns the first joint that a state puts more than `tolerance` outside its limits, or null.
  /// The default is what the host allows, since a real arm reports values a little past its stops.
  const Joint* joint_past_limit(StateView state, double tolerance = 1e-4) const {
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Joint& joint = joints[i];
      if (!joint.wraps &&
          (state[i] < joint.lower - tolerance || state[i] > joint.upper + tolerance))
        return &joint;
    }
    return nullptr;
  }
};

class Robot {
 public:
  virtual ~Robot() = default;
  virtual const Space& space() const = 0;
};

namespace detail {

inline void put_space(const vernier_robot_sink* sink, const Space& space) {
  for (const Joint& j : space.joints) {
    const std::uint32_t flags =
        (j.angular ? VERNIER_JOINT_ANGULAR : 0) | (j.wraps ? VERNIER_JOINT_WRAPS : 0);
    const vernier_joint raw{sizeof raw, flags,    j.name.c_str(), j.lower,
                            j.upper,    j.weight, j.max_velocity};
    sink->joint(sink->self, &raw);
  }
  for (const NamedState& named : space.named_states) {
    sink->named_state(sink->self, named.name.c_str(), named.state.data());
  }
  sink->radius(sink->self, space.radius);
}

inline vernier_robot_sink space_sink(Space& target) {
  return {sizeof(vernier_robot_sink), &target,
          [](void* self, const vernier_joint* j) noexcept {
            as<Space>(self).joints.push_back(
                {j->name, j->lower, j->upper, j->weight, (j->flags & VERNIER_JOINT_ANGULAR) != 0,
                 (j->flags & VERNIER_JOINT_WRAPS) != 0, j->max_velocity});
          },
          [](void* self, const char* name, const double* state) noexcept {
            auto& space = as<Space>(self);
            space.named_states.push_back({name, State(state, state + space.dimension())});
          },
          [](void* self, double radius) noexcept { as<Space>(self).radius = radius; }};
}

template <class Lazy>
struct Bridge<Robot, Lazy> {
  static constexpr const char* id = VERNIER_ROBOT_ID;
  static constexpr const char* kind = "robot";
  static constexpr vernier_robot table{sizeof(vernier_robot),
                                       [](void* self, const vernier_robot_sink* sink) noexcept {
                                         put_space(sink, as<Robot>(self).space());
                                       }};

  class Proxy final : public Robot, Remote<vernier_robot> {
   public:
    explicit Proxy(vernier_interface raw) : Remote(raw) {
      const vernier_robot_sink sink = space_sink(space_);
      table_->describe(self_, &sink);
    }
    const Space& space() const override { return space_; }

   private:
    Space space_;
  };
};

}  // namespace detail
}  // namespace vernier
