// A gripper on three slides, so that a state is simply where the hand is.
#pragma once

#include "arm/tool_cell.hpp"

namespace vernier::test {

/// The palm is a cube of 0.1 m about the state. Two fingers hang 0.1 m below it, each with its
/// inner face the joint 'grip' away along y.
inline std::string gantry_robot() {
  const auto slide = [](const char* name, const char* parent, const char* child, const char* axis,
                        const std::string& more = "") {
    return urdf_joint(name, "prismatic", parent, child,
                      fmt::format("<axis xyz='{}'/>{}", axis, more));
  };
  const std::string range = "<limit lower='0' upper='0.1' effort='1' velocity='1'/>";
  const std::string rail = "<limit lower='-2' upper='2' effort='1' velocity='1'/>";
  return urdf_link("base") + urdf_link("bridge") + urdf_link("carriage") +
         urdf_link("palm", "box size='0.1 0.1 0.1'") +
         urdf_link("left", "box size='0.02 0.01 0.098'", "0 0.005 -0.101") +
         urdf_link("right", "box size='0.02 0.01 0.098'", "0 -0.005 -0.101") +
         slide("x", "base", "bridge", "1 0 0", rail) +
         slide("y", "bridge", "carriage", "0 1 0", rail) +
         slide("z", "carriage", "palm", "0 0 1", rail) +
         slide("grip", "palm", "left", "0 1 0", range) +
         slide("other", "palm", "right", "0 -1 0", range + "<mimic joint='grip'/>");
}

/// A table with its top at z = 0, and on it at the origin a cube of 0.06 m. The fingers are round
/// it when the palm is at `grasp_height`.
inline const std::string table_and_cube =
    "[[map.object]]\nname = 'table'\nbox = [3, 3, 0.1]\nposition = [0, 0, -0.05]\n"
    "[[map.object]]\nname = 'cube'\nbox = [0.06, 0.06, 0.06]\nposition = [0, 0, 0.03]\n";
inline constexpr double grasp_height = 0.18;

struct Gantry : ToolCell {
  explicit Gantry(const std::string& toml = "")
      : ToolCell("tool = 'palm'\nhold = { grip = 0.05 }\n" + toml, gantry_robot()) {}
};

inline host::SceneChange grasp_cube() {
  return host::SceneChange::attach("cube", "palm", {"left", "right"});
}

/// Why a state cannot be a start; empty if it can.
inline std::string objection(host::Pipeline& pipeline, const State& state) {
  return pipeline.plan({state, state}).message;
}

/// The centres of the balls or cubes of a config's objects, in the world, each followed by its
/// size.
inline std::vector<std::array<double, 4>> members_of(const host::Config& config) {
  const Plugins plugins(config);
  const auto scene = plugins.map().find<Geometry>();
  std::vector<std::array<double, 4>> members;
  for (const Body& body : scene->assembly().bodies) {
    for (const Shape& shape : body.shapes) {
      const auto [x, y, z] = (body.origin * shape.pose).translation;
      members.push_back({x, y, z, shape.dimensions[0]});
    }
  }
  return members;
}

}  // namespace vernier::test
