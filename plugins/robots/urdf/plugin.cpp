#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vernier/plugin.hpp>

#include "robots/urdf/default_pairs.hpp"
#include "robots/urdf/srdf.hpp"

namespace vernier::models {
namespace {

/// Puts a robot's model together from its files and the config's keys.
class ModelBuilder {
 public:
  explicit ModelBuilder(const Setup& setup)
      : setup_(setup),
        files_(ModelFiles::Options(setup), setup.files(), setup.context()),
        urdf_(read_urdf(setup["urdf"].text(), files_)),
        model_(urdf_.model()) {}

  RobotModel build() {
    if (setup_.has("hold")) urdf_.hold(setup_["hold"], model_);
    if (setup_.has("srdf")) {
      srdf_.emplace(setup_["srdf"].text(), model_, files_);
      add_groups();
      model_.virtual_joint = srdf_->virtual_joint();
      model_.unchecked_links = srdf_->unchecked_links();
      model_.tool = srdf_->only_end_effector();
    }
    choose_joints();
    if (setup_.has("tool")) set_tool(setup_["tool"]);
    // Before the limits narrow, so that they do not change which pairs are guessed.
    list_allowed_pairs();
    combine_limits();
    if (srdf_) {
      model_.space.named_states = srdf_->states(model_.planned_joints(), model_.configured_group);
    }
    return std::move(model_);
  }

 private:
  void add_groups() {
    model_.groups = srdf_->groups();
    for (JointGroup& group : model_.groups) {
      std::erase_if(group.joints,
                    [&](std::size_t i) { return model_.roles[i] == JointRole::held; });
      if (group.joints.empty() && group.fault.empty()) {
        group.fault = fmt::format("{}: no joint can move in the group '{}'",
                                  setup_.parameters().where(), group.name);
      }
    }
  }

  const JointGroup& configured_group(Value key) const {
    if (!srdf_) key.refuse("groups come from an SRDF; give `srdf`, or leave `group` out");
    std::vector<std::string> names;
    for (const JointGroup& group : model_.groups) {
      if (group.name == key.text()) return group;
      names.push_back(group.name);
    }
    key.refuse(
        fmt::format("the SRDF has no group '{}'; it has: {}", key.text(), fmt::join(names, ", ")));
  }

  void choose_joints() {
    if (setup_.has("group")) {
      const JointGroup& group = configured_group(setup_["group"]);
      if (!group.fault.empty()) throw InputError(group.fault);
      model_.configured_group = group.name;
      model_.tool = group.tool;
      for (const std::size_t joint : group.joints) model_.roles[joint] = JointRole::planned;
      return;
    }
    for (std::size_t i = 0; i < model_.roles.size(); ++i) {
      if (model_.roles[i] == JointRole::held) continue;
      const std::string& name = model_.space.joints[i].name;
      if (srdf_ && srdf_->is_passive(name)) {
        setup_.context().warn(
            fmt::format("{}: '{}' is passive, so it is held, and is no part of a state",
                        setup_["srdf"].text(), name));
      } else {
        model_.roles[i] = JointRole::planned;
      }
    }
    if (model_.planned_joints().empty()) setup_["urdf"].refuse("no joint can move");
  }

  void set_tool(Value key) {
    std::vector<std::string> names;
    names.reserve(model_.links.bodies.size());
    for (const Body& link : model_.links.bodies) names.push_back(link.name);
    if (std::ranges::count(names, key.text()) == 0) {
      key.refuse(
          fmt::format("the URDF has no link '{}'; it has: {}", key.text(), fmt::join(names, ", ")));
    }
    model_.tool = key.text();
    for (JointGroup& group : model_.groups) group.tool = key.text();
  }

  void combine_limits() {
    std::vector<kinematics::JointLimits> configured(urdf_.joints.size());
    if (setup_.has("limits")) {
      for (const Value& entry : setup_["limits"].items()) {
        const std::vector<double> range = entry.reals();
        if (range[0] > range[1]) entry.refuse("the lower limit must come first");
        configured[urdf_.joint_named_by(entry)] = {range[0], range[1]};
      }
    }
    const bool use_soft_limits = setup_.has("soft_limits") && setup_["soft_limits"].boolean();
    std::vector<std::string> with_soft_limits;
    for (std::size_t i = 0; i < urdf_.joints.size(); ++i) {
      std::vector<std::string> remarks;
      model_.space.joints[i] = urdf_.joints[i].combined(use_soft_limits, configured[i], remarks);
      if (model_.roles[i] != JointRole::planned) continue;
      for (const std::string& remark : remarks) setup_.context().warn(remark);
      if (urdf_.joints[i].has_narrower_soft_limits()) {
        with_soft_limits.push_back(model_.space.joints[i].name);
      }
    }
    if (setup_.has("soft_limits") || with_soft_limits.empty()) return;
    setup_.context().warn(fmt::format(
        "{}: paths may pass the soft limits of {}; set robot.soft_limits = true to stay "
        "within them, as MoveIt does, or false to silence this",
        setup_["urdf"].text(), fmt::join(with_soft_limits, ", ")));
  }

  void list_allowed_pairs() {
    const AllowedCollisionMatrix stated =
        srdf_ ? srdf_->collision_matrix() : AllowedCollisionMatrix();
    const AllowedCollisionMatrix guessed =
        srdf_ && srdf_->disables_collisions()
            ? AllowedCollisionMatrix()
            : default_pairs(model_, setup_["urdf"].text(), setup_.context());
    const std::vector<Body>& links = model_.links.bodies;
    for (std::size_t b = 0; b < links.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        if (may_touch({&stated, &guessed}, a, b)) {
          model_.links.allowed.emplace_back(links[a].name, links[b].name);
        }
      }
    }
  }

  const Setup& setup_;
  ModelFiles files_;
  Urdf urdf_;
  RobotModel model_;
  std::optional<Srdf> srdf_;
};

class UrdfRobot final : public Robot, public Geometry, public Articulated {
 public:
  static void describe(Description& about) {
    about.name = "urdf";
    about.summary = "An arm, or any tree of links, from a URDF and an optional SRDF";
    about.path("urdf", "The URDF file. A .xacro file needs `xacro` on PATH").required();
    about.path("srdf", "An SRDF file, for groups, named states and the links that may touch");
    about.text("group",
               "The SRDF group to plan for. Without it, a MoveIt request's group, or else every "
               "joint that is not held or passive");
    about.text("tool",
               "The link that poses are for. By default, the one that the SRDF mounts the group's "
               "end effector on, or else the group's last");
    ModelFiles::Options::declare(about);
    about.table("hold", "Joints that stay still, such as a gripper's")
        .real("*",
              "A joint's value. Outside the group, the default is 0, or the middle of limits "
              "that leave 0 out");
    about.table("limits", "Ranges that are narrower than the URDF's")
        .real("*", "A joint's lower and upper limit")
        .list(2);
    about
        .boolean("soft_limits", false,
                 "Whether to stay within each <safety_controller>, as MoveIt does. Unless it is "
                 "given, they are ignored with a warning")
        .defaults_to("");
  }

  explicit UrdfRobot(const Setup& setup)
      : model_(ModelBuilder(setup).build()),
        space_(model_.space_of(model_.planned_joints())),
        assembly_(model_.links_moved_by(model_.planned_joints(), model_.rest)) {}

  const RobotModel& model() const override { return model_; }
  const Space& space() const override { return space_; }
  const Assembly& assembly() const override { return assembly_; }

 private:
  RobotModel model_;
  Space space_;
  Assembly assembly_;
};

}  // namespace
}  // namespace vernier::models

VERNIER_PLUGIN(vernier::models::UrdfRobot)
