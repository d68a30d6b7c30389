#include "arm/cell.hpp"

namespace vernier::test {
namespace {

struct SceneCell : ArmCell {
  explicit SceneCell(const std::string& yaml)
      : ArmCell(two_rod_robot(), "[map]\nfile = 'scene.yaml'") {
    write("scene.yaml", yaml);
  }
};

std::string world_of(const std::string& fields) {
  return "world:\n  collision_objects:\n    - {id: thing, " + fields + "}\n";
}

const std::string small_ball = "primitives: [{type: sphere, dimensions: [0.1]}], ";
const std::string ball_in_the_way = small_ball + "primitive_poses: [{position: [1.5, 0, 0]}]";

Vector3 centre_of(const Body& body) { return (body.origin * body.shapes[0].pose).translation; }

TEST_CASE("a MoveIt object's pose comes before those of its shapes") {
  SceneCell cell(
      world_of("pose: {position: [0, 0, 1], orientation: [0, 0, 2, 2]}, "
               "primitives: [{type: cylinder, dimensions: [0.4, 0.1]}], "
               "primitive_poses: [{position: [2, 0, 0], orientation: [0, 0, 0, 1]}]"));
  const Body body = cell.scene().bodies.at(0);
  CHECK(is_near(centre_of(body), {0, 2, 1}));
  CHECK(body.shapes[0].dimensions == Vector3{0.1, 0.4, 0});
}

TEST_CASE("a scene echoed from a topic is read too") {
  SceneCell cell(R"(name: ''
link_padding: [{link_name: rod, padding: 0.0}]
world:
  collision_objects:
  - header: {stamp: {sec: 0, nanosec: 0}, frame_id: world}
    pose: {position: {x: 0, y: 0, z: 0}, orientation: {x: 0, y: 0, z: 0, w: 0}}
    id: wedge
    primitives: [{type: 1, dimensions: [1, 2, 3]}]
    primitive_poses: [{position: {x: 5.0, y: 0, z: 1e0}, orientation: {w: 1}}]
    meshes:
    - triangles: [{vertex_indices: [0, 1, 2]}]
      vertices: [{x: 4, y: 0, z: 0}, {x: 5, y: 0, z: 0}, {x: 4, y: 1, z: 1}]
    mesh_poses: [{position: {x: 0, y: 0, z: 2}}]
    planes: []
    operation: "\0"
  octomap: {octomap: {binary: false, data: []}}
is_diff: false
---
)");
  const Body body = cell.scene().bodies.at(0);
  CHECK(is_near(centre_of(body), {5, 0, 1}));
  CHECK(is_near(mesh_bounds(body).high, {5, 1, 3}));
}

TEST_CASE("a MoveIt mesh may be a scaled resource") {
  SceneCell cell(
      world_of("meshes: [{resource: cube.obj, dimensions: [1, 2, 3]}], "
               "mesh_poses: [{position: [5, 0, 0]}]"));
  cell.write("cube.obj", cube_obj(2));
  CHECK(is_near(mesh_bounds(cell.scene().bodies.at(0)).high, {6, 2, 3}));
}

TEST_CASE("the allowed collision matrix lets an object be touched") {
  const std::string world = world_of(ball_in_the_way) + "allowed_collision_matrix:\n";
  const std::string names = "  entry_names: [forearm, thing]\n  entry_values: ";
  CHECK_THAT(SceneCell(world + names + "[[false, false], [false, false]]").objection({0, 0}),
             Mentions("'forearm' touches 'thing'"));
  CHECK(SceneCell(world + names + "[[false, true], [true, false]]").objection({0, 0}).empty());
  CHECK(SceneCell(world + "  default_entry_names: [thing]\n  default_entry_values: [true]")
            .objection({0, 0})
            .empty());
}

TEST_CASE("objects are placed from the robot's root wherever the scene has moved it") {
  SceneCell cell(world_of(ball_in_the_way) +
                 "robot_state: {multi_dof_joint_state: {transforms: [{translation: [1, 2, 0]}]}}");
  CHECK(is_near(centre_of(cell.scene().bodies.at(0)), {0.5, -2, 0}));
}

TEST_CASE("an object may stand in the frame of a link only if that never moves") {
  const auto in_frame = [](const std::string& frame) {
    return world_of("header: {frame_id: " + frame + "}, " + ball_in_the_way);
  };
  CHECK_THAT(SceneCell(in_frame("base")).objection({0, 0}), Mentions("'thing'"));
  CHECK_THAT(SceneCell(in_frame("rod")).refusal(), Mentions("'rod', which moves"));
  CHECK_THAT(SceneCell(in_frame("camera")).refusal(), Mentions("'camera'"));
}

TEST_CASE("an attached MoveIt object moves with its link and may touch its touch links") {
  const auto carrying = [](const std::string& touch_links) {
    return "robot_state:\n  attached_collision_objects:\n    - link_name: forearm\n"
           "      touch_links: [" +
           touch_links + "]\n      object: {id: load, " + small_ball +
           "primitive_poses: [{position: [0, 0.5, 0]}]}\n";
  };
  CHECK(SceneCell(carrying("")).objection({0, 0}).empty());
  CHECK_THAT(SceneCell(carrying("")).objection({1, 1.57}), Mentions("'load' touches 'rod'"));
  CHECK(SceneCell(carrying("rod")).objection({1, 1.57}).empty());
}

TEST_CASE("parts of a MoveIt scene that would be lost are refused by name") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"world: {octomap: {octomap: {data: [1, 2]}}}", "resolution"},
      {world_of("planes: [{coef: [0, 0, 1, 0]}]"), "planes"},
      {world_of("primitives: [{type: 4, dimensions: [1, 1]}]"), "cone"},
      {world_of(ball_in_the_way + ", operation: melt"), "operation"},
      {world_of(ball_in_the_way) + "link_scale: [{link_name: rod, scale: 2}]", "scaled links"},
      {world_of(small_ball + "primitve_poses: []"), "primitve_poses"},
      {"world: {colision_objects: []}", "colision_objects"},
      {world_of(ball_in_the_way) + "world: {}", "twice"},
      {world_of(small_ball + "primitive_poses: [{}, {}]"), "2 poses for 1 shapes"},
      {world_of("primitives: [{type: box, dimensions: [1, 1]}]"), "expected 3 numbers"},
      {world_of("primitives: [{type: sphere, dimensions: [.nan]}]"), "expected a number"},
      {world_of("meshes: [{vertices: [[0, 0, 0]], triangles: [[0, 0, 1]]}]"), "no vertex 1"},
      {world_of("pose: {}"), "no shape"},
      {"world: {collision_objects: [", "scene.yaml:"}};
  for (const auto& [yaml, cause] : cases) {
    CHECK_THAT(SceneCell(yaml).refusal(), Mentions("scene.yaml:") && Mentions(cause));
  }
}

TEST_CASE("a URDF is scenery with its joints where they are held") {
  ArmCell cell(rod_robot(),
               "[map]\nfile = 'door.urdf'\nposition = [3, 0, 0]\nhold.swing = 1.5707963268");
  cell.write("door.urdf", "<robot name='door'>" + two_rod_robot() + "</robot>");
  const Assembly scene = cell.scene();
  REQUIRE(scene.bodies.size() == 2);
  CHECK(is_near(centre_of(scene.bodies[1]), {3, 1.5, 0}));
}

TEST_CASE("a listed object needs one shape and a link that exists") {
  const auto refusal_of = [](const std::string& keys) {
    return ArmCell(rod_robot(), "[[map.object]]\n" + keys).refusal();
  };
  CHECK(refusal_of("cylinder = {radius = 1, length = 2}").empty());
  CHECK_THAT(refusal_of("name = 'air'"), Mentions("exactly one"));
  CHECK_THAT(refusal_of("sphere = 1\nbox = [1, 1, 1]"), Mentions("exactly one"));
  CHECK_THAT(refusal_of("sphere = 1\nscale = [1, 1, 2]"), Mentions("only for a mesh"));
  CHECK_THAT(refusal_of("sphere = 1\nattach = 'hand'"), Mentions("'hand'"));
}

}  // namespace
}  // namespace vernier::test
