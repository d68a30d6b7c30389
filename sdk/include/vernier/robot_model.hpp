// A RobotModel is a whole robot, with its groups of joints. The contracts are in abi/robot_model.h.
#pragma once

#include <vernier/abi/robot_model.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/geometry.hpp>
#include <vernier/robot.hpp>

namespace vernier {

/// A JointList holds indices into the joints of a RobotModel.
using JointList = std::vector<std::size_t>;

enum class JointRole : std::int32_t {
  idle = VERNIER_JOINT_ROLE_IDLE,
  planned = VERNIER_JOINT_ROLE_PLANNED,
  held = VERNIER_JOINT_ROLE_HELD,
};

struct JointGroup {
  std::string name;
  JointList joints{};
  /// Says why the group cannot be planned for, and is empty if it can.
  std::string fault{};
  /// Names the default link for pose goals. Empty means the last link that the group moves.
  std::string tool{};
};

struct VirtualJoint {
  std::string name;
  std::string parent_frame;
  std::string type = "fixed";
};

struct RobotModel {
  /// Holds every independent joint. A named state has NaN for the joints that it omits.
  Space space;
  /// Each link's `variable` is an index into `space.joints`.
  Assembly links;
  /// `roles[i]` and `rest[i]` are joint i's role and default value.
  std::vector<JointRole> roles{};
  State rest{};
  std::vector<JointGroup> groups{};
  std::string configured_group{};
  /// Names the default link for pose goals in a query that names no group.
  std::string tool{};
  VirtualJoint virtual_joint{};
  std::vector<std::string> unchecked_links{};

  std::optional<std::size_t> find_joint(std::string_view name) const {
    for (std::size_t i = 0; i < space.joints.size(); ++i) {
      if (space.joints[i].name == name) return i;
    }
    return std::nullopt;
  }

  JointList planned_joints() const {
    JointList joints;
    for (std::size_t i = 0; i < roles.size(); ++i) {
      if (roles[i] == JointRole::planned) joints.push_back(i);
    }
    return joints;
  }

  /// Returns the space of `joints`, with the named states that give a value to all of them.
  Space space_of(const JointList& joints) const {
    Space part{{}, {}, space.radius};
    for (const std::size_t joint : joints) part.joints.push_back(space.joints[joint]);
    for (const NamedState& named : space.named_states) {
      State state;
      for (const std::size_t joint : joints) {
        if (!std::isnan(named.state[joint])) state.push_back(named.state[joint]);
      }
      if (state.size() == joints.size()) part.named_states.push_back({named.name, state});
    }
    return part;
  }

  /// Returns the links with only `joints` as variables. Every other joint i is held at `values[i]`.
  Assembly links_moved_by(const JointList& joints, StateView values) const {
    Assembly moved = links;
    for (Body& body : moved.bodies) {
      if (body.variable < 0) continue;
      const auto joint = static_cast<std::size_t>(body.variable);
      const auto found = std::find(joints.begin(), joints.end(), joint);
      if (found == joints.end()) body.offset += body.multiplier * values[joint];
      body.variable = found == joints.end() ? -1 : static_cast<int>(found - joints.begin());
    }
    return moved;
  }
};

/// An Articulated robot lets a query choose the group to plan for, and where the other joints stay.
class Articulated {
 public:
  virtual ~Articulated() = default;
  virtual const RobotModel& model() const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Articulated, Lazy> {
  static constexpr const char* id = VERNIER_ARTICULATED_ID;
  static constexpr const char* kind = "robot";
  static constexpr vernier_articulated table{
      sizeof(vernier_articulated), [](void* self, const vernier_robot_model_sink* sink) noexcept {
        const RobotModel& model = as<Articulated>(self).model();
        put_space(sink->joints, model.space);
        put_assembly(sink->links, model.links);
        for (std::size_t i = 0; i < model.roles.size(); ++i) {
          sink->role(sink->self, static_cast<std::int32_t>(model.roles[i]), model.rest[i]);
        }
        for (const auto& [name, joints, fault, tool] : model.groups) {
          sink->group(sink->self, name.c_str(), joints.data(), joints.size(), fault.c_str(),
                      tool.c_str());
        }
        sink->configured_group(sink->self, model.configured_group.c_str(), model.tool.c_str());
        const auto& [name, parent_frame, type] = model.virtual_joint;
        sink->virtual_joint(sink->self, name.c_str(), parent_frame.c_str(), type.c_str());
        for (const std::string& link : model.unchecked_links) {
          sink->unchecked_link(sink->self, link.c_str());
        }
      }};

  class Proxy final : public Articulated, Remote<vernier_articulated> {
   public:
    explicit Proxy(vernier_interface raw) : Remote(raw) {
      const vernier_robot_sink joints = space_sink(model_.space);
      const vernier_geometry_sink links = assembly_sink(model_.links);
      const vernier_robot_model_sink sink{
          sizeof sink,
          &model_,
          &joints,
          &links,
          [](void* self, std::int32_t role, double rest) noexcept {
            as<RobotModel>(self).roles.push_back(static_cast<JointRole>(role));
            as<RobotModel>(self).rest.push_back(rest);
          },
          [](void* self, const char* name, const std::size_t* first, std::size_t count,
             const char* fault, const char* tool) noexcept {
            as<RobotModel>(self).groups.push_back({name, {first, first + count}, fault, tool});
          },
          [](void* self, const char* name, const char* tool) noexcept {
            as<RobotModel>(self).configured_group = name;
            as<RobotModel>(self).tool = tool;
          },
          [](void* self, const char* name, const char* parent_frame, const char* type) noexcept {
            as<RobotModel>(self).virtual_joint = {name, parent_frame, type};
          },
          [](void* self, const char* name) noexcept {
            as<RobotModel>(self).unchecked_links.emplace_back(name);
          }};
      table_->describe(self_, &sink);
    }
    const RobotModel& model() const override { return model_; }

   private:
    RobotModel model_;
  };
};

}  // namespace detail
}  // namespace vernier
