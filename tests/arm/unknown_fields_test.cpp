// A field that no reader knows is never passed over in silence, wherever it stands.
#include <regex>

#include "arm/slider.hpp"

namespace vernier::test {
namespace {

/// Each file has every field that its format knows. In the YAML ones, each table opens with "{".
std::map<std::string, std::string> complete_files() {
  const std::string header = "header: {seq: 0, stamp: {secs: 0, nsecs: 0}, frame_id: ''}";
  const std::string pose = "{position: {x: 0, y: 9, z: 0}, orientation: {x: 0, y: 0, z: 0, w: 1}}";
  const std::string transform =
      "{translation: {x: 0, y: 0, z: 0}, rotation: {x: 0, y: 0, z: 0, w: 1}}";
  const auto object = [&](const std::string& id) {
    return "{" + header + ", id: " + id + ", pose: " + pose +
           ", type: {key: '', db: ''}, "
           "primitives: [{type: 2, dimensions: [0.1], polygon: {points: []}}], primitive_poses: [" +
           pose +
           "], "
           "meshes: [{triangles: [{vertex_indices: [0, 1, 1]}], vertices: [{x: 0, y: 0, z: 0}, {x: "
           "1, y: 0, z: 0}]}], "
           "mesh_poses: [" +
           pose + "], planes: [], plane_poses: [], subframe_names: [a], subframe_poses: [" + pose +
           "], operation: 0}";
  };
  const std::string state = "{joint_state: {" + header +
                            ", name: [rail], position: [0], velocity: [0], effort: [.nan]}, "
                            "multi_dof_joint_state: {" +
                            header + ", joint_names: [float], transforms: [" + transform +
                            "], twist: [], wrench: []}, "
                            "attached_collision_objects: [{link_name: cart, object: " +
                            std::regex_replace(object("load"), std::regex("y: 9"), "y: -9") +
                            ", touch_links: [cart], detach_posture: {joint_names: [], points: []}, "
                            "weight: 0}], is_diff: False}";
  const std::string no_constraints =
      "name: '', position_constraints: [], orientation_constraints: [], visibility_constraints: []";
  return {{"scene.yaml",
           "{name: cell, robot_state: " + state +
               ", robot_model_name: test, fixed_frame_transforms: [{" + header +
               ", child_frame_id: world, transform: " + transform +
               "}], allowed_collision_matrix: {entry_names: [cart], "
               "entry_values: [{enabled: [False]}], default_entry_names: [], default_entry_values: "
               "[]}, "
               "link_padding: [{link_name: cart, padding: 0.01}], link_scale: [{link_name: cart, "
               "scale: 1.0}], "
               "object_colors: [{id: ball, color: {r: 0, g: 0, b: 0, a: 1}}], world: "
               "{collision_objects: [" +
               object("ball") + "], octomap: {" + header + ", origin: " + pose + ", octomap: {" +
               header + ", binary: False, id: '', resolution: 0.0, data: []}}}, is_diff: False}"},
          {"request.yaml",
           "{workspace_parameters: {" + header +
               ", min_corner: {x: 0, y: 0, z: 0}, max_corner: {x: 0, y: 0, z: 0}}, start_state: " +
               state + ", goal_constraints: [{" + no_constraints +
               ", joint_constraints: [{joint_name: rail, position: 2, "
               "tolerance_above: 0.0001, tolerance_below: 0.0001, weight: 1.0}]}], "
               "path_constraints: {" +
               no_constraints +
               ", joint_constraints: []}, trajectory_constraints: {constraints: []}, "
               "reference_trajectories: [], "
               "pipeline_id: ompl, planner_id: RRTConnect, group_name: cart, "
               "num_planning_attempts: 1, allowed_planning_time: 5.0, "
               "max_velocity_scaling_factor: 0.5, max_acceleration_scaling_factor: 0.5, "
               "cartesian_speed_limited_link: '', max_cartesian_speed: 0.0}"},
          {"limits.yaml",
           "{default_velocity_scaling_factor: 0.1, default_acceleration_scaling_factor: 0.1, "
           "joint_limits: {rail: {"
           "has_position_limits: true, min_position: -3, max_position: 3, has_velocity_limits: "
           "true, max_velocity: 1, "
           "has_acceleration_limits: true, max_acceleration: 1, has_deceleration_limits: true, "
           "max_deceleration: -1, "
           "has_jerk_limits: false, max_jerk: 0, has_effort_limits: true, max_effort: 10}}}"},
          {"robot.urdf",
           "<robot name='test'><link name='base'></link><link name='cart'><collision "
           "name='c'><origin xyz='0 0 0' rpy='0 0 0'></origin>"
           "<geometry><box size='0.2 0.2 0.2'></box></geometry></collision></link><joint "
           "name='rail' type='prismatic'>"
           "<origin xyz='0 0 0'></origin><parent link='base'></parent><child "
           "link='cart'></child><axis xyz='1 0 0'></axis>"
           "<limit lower='-3' upper='3' effort='1' velocity='2'></limit><safety_controller "
           "k_velocity='1'></safety_controller></joint>"
           "<link name='tip'></link><joint name='twin' type='continuous'><parent "
           "link='base'></parent><child link='tip'></child>"
           "<mimic joint='rail' multiplier='1' offset='0'></mimic></joint></robot>"},
          {"robot.srdf",
           "<robot name='test'><group name='cart'><chain base_link='base' "
           "tip_link='cart'></chain><joint name='rail'></joint>"
           "<link name='cart'></link></group><group_state name='home' group='cart'><joint "
           "name='rail' value='0'></joint></group_state>"
           "<virtual_joint name='float' type='floating' parent_frame='world' "
           "child_link='base'></virtual_joint>"
           "<end_effector name='e' group='cart' parent_link='cart'></end_effector><passive_joint "
           "name='twin'></passive_joint>"
           "<disable_default_collisions link='tip'></disable_default_collisions><enable_collisions "
           "link1='tip' link2='cart'></enable_collisions>"
           "<disable_collisions link1='base' link2='cart' "
           "reason='Adjacent'></disable_collisions></robot>"}};
}

/// All that is said when the files are loaded and the request is planned.
std::string remarks_on(const std::map<std::string, std::string>& files) {
  ArmCell cell("",
               "srdf = 'robot.srdf'\n[map]\nfile = 'scene.yaml'\n[[stage]]\nplugin = "
               "'retime'\njoint_limits = 'limits.yaml'");
  for (const auto& [name, content] : files) cell.write(name, content);
  std::string said;
  try {
    host::Pipeline pipeline(cell.config(), [&](const std::string& line) { said += line + "\n"; });
    const std::string message = pipeline.plan(cell.request(files.at("request.yaml"))).message;
    return said + message;
  } catch (const Error& error) {
    return said + error.what();
  }
}

TEST_CASE("a field that is not known is reported wherever it stands") {
  const auto complete = complete_files();
  // Keeps the libraries loaded.
  const host::Pipeline loaded(SliderCell().config());
  REQUIRE(remarks_on(complete).empty());
  int places = 0;
  for (const auto& [name, content] : complete) {
    for (std::size_t at = 0; at < content.size(); ++at) {
      std::vector<std::pair<std::size_t, std::string>> insertions;
      if (content[at] == '{') insertions = {{at + 1, "novelty: {size: 1}, "}};
      if (content[at] == '<' && content[at + 1] != '/') {
        const std::size_t end = content.find('>', at);
        insertions = {{end, " novelty='1'"}, {end + 1, "<novelty/>"}};
      }
      for (const auto& [place, text] : insertions) {
        auto files = complete;
        files[name].insert(place, text);
        CAPTURE(name, files[name].substr(at - std::min<std::size_t>(at, 50), 120));
        CHECK_THAT(remarks_on(files), Mentions("novelty"));
        ++places;
      }
    }
  }
  CHECK(places > 150);
}

}  // namespace
}  // namespace vernier::test
