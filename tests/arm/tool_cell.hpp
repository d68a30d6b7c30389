// An arm of six joints that is sent to poses, and a separate model to judge it by.
#pragma once

#include <numbers>

#include "arm/cell.hpp"
#include "arm/reference_arm.hpp"

namespace vernier::test {

/// At zero it stands upright, 1.4 m tall, with the z axis of 'tool' up. Its joints turn about z, y,
/// y, z, y and z, so that the wrist is singular where 'j5' is 0.
inline std::string six_joint_robot() {
  const auto joint = [](int i, const char* parent, const char* child, const char* axis,
                        double height, double limit) {
    return urdf_joint(
        fmt::format("j{}", i), "revolute", parent, child,
        fmt::format("<origin xyz='0 0 {0}'/><axis xyz='{1}'/><limit lower='-{2}' upper='{2}' "
                    "effort='1' velocity='2'/>",
                    height, axis, limit));
  };
  return urdf_link("base") + urdf_link("turret") +
         urdf_link("upper", "box size='0.06 0.06 0.4'", "0 0 0.25") +
         urdf_link("fore", "box size='0.05 0.05 0.35'", "0 0 0.25") + urdf_link("roll") +
         urdf_link("pitch") + urdf_link("hand", "box size='0.08 0.04 0.06'", "0 0 0.07") +
         urdf_link("tool") + joint(1, "base", "turret", "0 0 1", 0, 3) +
         joint(2, "turret", "upper", "0 1 0", 0.3, 2) +
         joint(3, "upper", "fore", "0 1 0", 0.5, 2.5) + joint(4, "fore", "roll", "0 0 1", 0.5, 3) +
         joint(5, "roll", "pitch", "0 1 0", 0, 2) + joint(6, "pitch", "hand", "0 0 1", 0, 6.5) +
         urdf_joint("flange", "fixed", "hand", "tool", "<origin xyz='0 0 0.1'/>");
}

/// The tool points down, 0.66 m from the base at a bearing, and 0.67 m up.
inline State pointing_down(double bearing) {
  return {bearing, 0.4, 1.45, 0, std::numbers::pi - 1.85, 0};
}
inline constexpr host::Quaternion tool_down{0, 1, 0, 0};

/// A pillar that the hand would hit on its way from a bearing of -1 to one of 1.
inline const std::string pillar =
    "[[map.object]]\nname = 'pillar'\nbox = [0.3, 0.1, 0.9]\nposition = [0.7, 0, 0.45]\n";

/// The bodies of [planner] tables for planners that take goal sets and project onto constraints.
inline std::vector<std::string> projecting_planners() {
  return {"plugin = 'lazy_grid'",
#ifdef VERNIER_HAS_OMPL
          "plugin = 'ompl'", "plugin = 'race'\nplanners = ['lazy_grid', 'ompl']",
#endif
          "plugin = 'fallback'\nplanners = ['lazy_grid']"};
}

struct ToolCell : ArmCell {
  explicit ToolCell(const std::string& toml = "", const std::string& links = six_joint_robot())
      : ArmCell(links, toml) {}

  host::Pipeline pipeline() const {
    return host::Pipeline(config(), [](const std::string&) {});
  }
  host::Result solve(const host::Query& query) const { return pipeline().plan(query); }
  ReferenceArm reference() const { return {file("robot.urdf"), joint_names(space())}; }

  bool collides(const Path& path) {
    Oracle oracle(robot());
    oracle.set_scene(scene());
    return oracle.collides(path, 0.005);
  }
};

inline host::Query to_pose(const State& start, const host::PoseGoal& pose) {
  return {.start = start, .goals = {host::PoseGoals{pose}}};
}

inline host::Result solved(host::Result result) {
  INFO(result.message);
  REQUIRE(result.solved());
  return result;
}

inline bool meets(const ReferenceArm& arm, const host::LinkPose& pose, StateView state) {
  const PoseError error = arm.error(pose, state);
  return error.distance <= 1e-4 && error.angle <= 1e-3;
}

}  // namespace vernier::test
