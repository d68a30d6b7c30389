// Frames, operations and spellings of MoveIt's scenes.
#include "arm/slider.hpp"

namespace vernier::test {
namespace {

std::string fixed_frame(const std::string& frame, const std::string& child,
                        const std::string& xyz) {
  return fmt::format(
      "fixed_frame_transforms: [{{header: {{frame_id: {}}}, child_frame_id: {}, "
      "transform: {{translation: [{}]}}}}]\n",
      frame, child, xyz);
}

TEST_CASE("a fixed frame may have any name, and world is one of them") {
  const std::string name = GENERATE("room", "world");
  CHECK_FALSE(SliderCell(fixed_frame(name, "base", "0, 0, -2") + world_with(wall("1, 0, 2", name)))
                  .gets_through());
  CHECK(SliderCell(fixed_frame(name, "base", "0, 0, 2") + world_with(wall("1, 0, 0", name)))
            .gets_through());
}

TEST_CASE("a fixed frame that is written as tf would write it moves nothing") {
  const SliderCell cell(fixed_frame("world", "table", "0, 0, 5") + world_with(wall()));
  CHECK_FALSE(cell.gets_through());
  CHECK_THAT(cell.warnings(), Mentions("child_frame_id the planning frame"));
}

TEST_CASE("an object may be placed from another object or its subframe") {
  // A lone shape's pose is the object's, so the subframe is at (1, 3, 0).
  const std::string shelf =
      wall("1, 5, 0", "world", "shelf",
           ", subframe_names: [edge], subframe_poses: [{position: [0, -2, 0]}]");
  CHECK_FALSE(SliderCell(world_with(shelf + "," + wall("0, -3, 0", "shelf/edge"))).gets_through());
  CHECK_FALSE(SliderCell(world_with(shelf + "," + wall("0, -5, 0", "/shelf"))).gets_through());
  CHECK(SliderCell(world_with(shelf + "," + wall("0, 0, 0", "shelf/edge"))).gets_through());
  CHECK_THAT(SliderCell(world_with(shelf + "," + wall("0, 0, 0", "shelf/top"))).refusal(),
             Mentions("scene.yaml:1") && Mentions("'shelf/top'"));
}

TEST_CASE("a lone shape gives its object a frame only if the pose is the default of ROS") {
  const auto gets_past = [](const std::string& pose) {
    const std::string shelf = wall("1, 5, 0", "world", "shelf", ", pose: " + pose);
    return SliderCell(world_with(shelf + "," + wall("1, 0, 0", "shelf"))).gets_through();
  };
  CHECK(gets_past("{orientation: [0, 0, 0, 1]}"));
  CHECK(gets_past("{orientation: [0, 0, 0, 0]}"));
  CHECK_FALSE(gets_past("{orientation: [0, 0, 0, -1]}"));
  CHECK_FALSE(gets_past("{position: [0, 0, 1e-12], orientation: [0, 0, 0, 1]}"));
}

TEST_CASE("a base that moves takes its pose only from its own joint, in the planning frame") {
  const auto moved = [](const std::string& joint, const std::string& frame) {
    return SliderCell(
        "robot_state: {multi_dof_joint_state: {header: {frame_id: " + frame + "}, joint_names: [" +
            joint + "], transforms: [{translation: [0, 5, 0]}]}}\n" +
            world_with(wall("1, 0, 0", "odom")),
        "<virtual_joint name='float' type='floating' parent_frame='odom' child_link='base'/>");
  };
  CHECK(moved("float", "odom").gets_through());
  CHECK_FALSE(moved("drone", "odom").gets_through());
  CHECK_THAT(moved("float", "map").refusal(), Mentions("not in 'map'"));
}

TEST_CASE("a misspelt name in map.allow gets a warning") {
  SliderCell cell(world_with(wall()));
  cell.more += "allow.wal = ['cart']\n";
  CHECK_THAT(cell.warnings(), Mentions("'wal'"));
}

TEST_CASE("links are where the scene's own state has them when they place an object") {
  SliderCell cell("robot_state: {joint_state: {name: [rail, mast], position: [0, 2]}}\n" +
                      world_with(wall("1, 0, -2", "camera")),
                  "<group name='cart'><joint name='rail'/></group>",
                  urdf_link("camera") + urdf_joint("mast", "prismatic", "base", "camera"));
  cell.more = "group = 'cart'\n" + cell.more;
  CHECK_FALSE(cell.gets_through());
  CHECK_THAT(cell.plan_warnings(State{0}, State{2}), Mentions("robot.hold.mast"));

  const std::string state = "robot_state: {joint_state: {name: [rail], position: [-2]}}\n";
  CHECK_FALSE(SliderCell(state + world_with(wall("3, 0, 0", "cart"))).gets_through());
  CHECK(SliderCell(state + world_with(wall("1, 0, 0", "cart"))).gets_through());
}

TEST_CASE("the map's position moves objects in any frame") {
  SliderCell cell(world_with(wall("1, 0, 2", GENERATE("world", "base", ""))));
  CHECK(cell.gets_through());
  cell.more += "position = [0, 0, -2]";
  CHECK_FALSE(cell.gets_through());
}

TEST_CASE("a virtual joint that moves has its parent as the planning frame") {
  const auto mounted = [](const std::string& type) {
    return "<virtual_joint name='float' type='" + type +
           "' parent_frame='odom' child_link='base'/>";
  };
  CHECK_FALSE(SliderCell(world_with(wall("1, 0, 0", "odom")), mounted("floating")).gets_through());
  const std::string moved =
      "robot_state: {multi_dof_joint_state: {joint_names: [float], transforms: [{translation: [0, "
      "5, 3]}]}}\n";
  CHECK_FALSE(
      SliderCell(moved + world_with(wall("1, 5, 3", "odom")), mounted("floating")).gets_through());
  CHECK_FALSE(
      SliderCell(moved + world_with(wall("1, 5, 0", "odom")), mounted("planar")).gets_through());
  CHECK_FALSE(
      SliderCell(moved + world_with(wall("1, 0, 0", "base")), mounted("floating")).gets_through());
  CHECK(
      SliderCell(moved + world_with(wall("1, 0, 0", "odom")), mounted("floating")).gets_through());
}

TEST_CASE("operations apply in order, as ROS 1 and ROS 2 print them") {
  for (const char* remove : {"1", "\"\\x01\"", "!!binary AQ==", "REMOVE"}) {
    CHECK(
        SliderCell(world_with(wall() + ", {id: wall, operation: " + remove + "}")).gets_through());
  }
  const std::string aside = wall("1, 5, 0");
  CHECK_FALSE(
      SliderCell(world_with(aside + ", {id: wall, operation: 3, pose: {position: [1, 0, 0]}}"))
          .gets_through());
  CHECK_FALSE(
      SliderCell(world_with(aside + "," + wall("1, 0, 0", "world", "wall", ", operation: 2")))
          .gets_through());
  const SliderCell replaced(world_with(wall() + "," + aside));
  CHECK(replaced.gets_through());
  CHECK_THAT(replaced.warnings(), Mentions("replaces"));
}

TEST_CASE("an attached object may be given in any frame, or be an obstacle that is picked up") {
  const auto carrying = [](const std::string& object) {
    return "robot_state: {joint_state: {name: [rail], position: [-1]}, attached_collision_objects: "
           "[{link_name: cart, object: " +
           object + "}]}\n";
  };
  // Either way the load rides 2 m above the cart, where a second wall stops it.
  const std::string high_wall = wall("1, 0, 2");
  for (const std::string& scene :
       {carrying(wall("-1, 0, 2", "world", "load")) + world_with(high_wall),
        carrying("{id: load}") + world_with(wall("-1, 0, 2", "world", "load") + "," + high_wall)}) {
    SliderCell cell(scene);
    CHECK_FALSE(cell.gets_through());
    const Body load = cell.scene().bodies.at(1);
    CHECK(load.parent == "cart");
    CHECK(is_near((load.origin * load.shapes[0].pose).translation, {0, 0, 2}));
  }
}

TEST_CASE("spare dimensions of a primitive are ignored") {
  SliderCell cell(world_with("{id: can, primitives: [{type: 3, dimensions: [0.4, 0.1, 0]}]}"));
  CHECK(cell.scene().bodies.at(0).shapes.at(0).dimensions == Vector3{0.1, 0.4, 0});
}

TEST_CASE("a scene that holds only changes gets a warning") {
  CHECK_THAT(SliderCell(world_with("") + "is_diff: true\n---\n").warnings(),
             Mentions("scene.yaml:2: is_diff"));
}

TEST_CASE("anchors, merge keys and tags are applied, and lines stay as in the file") {
  const std::string scene = R"(wall_template: &wall
  id: template
  primitives: [{type: box, dimensions: !!python/object/apply:array.array [d, [0.2, 1, 1]]}]
  primitive_poses: [{position: !!python/tuple [1, 0, 0]}]
world:
  collision_objects:
    - <<: *wall
      id: "it's: the, wall"
)";
  CHECK(SliderCell(scene).scene().bodies.at(0).name == "it's: the, wall");
  CHECK_FALSE(SliderCell(scene).gets_through());
  CHECK(SliderCell(scene + "      primitive_poses: [{position: [1, 5, 0]}]\n").gets_through());
  CHECK_THAT(SliderCell(scene + "      pose: {position: [!inch 1, 0, 0]}\n").refusal(),
             Mentions("scene.yaml:9") && Mentions("!inch"));
}

TEST_CASE("a service's response is read, and a list that ros2 topic echo cut short is refused") {
  CHECK_FALSE(SliderCell("scene:\n  " + world_with(wall())).gets_through());
  CHECK_THAT(SliderCell(world_with(wall() + ", '...'")).refusal(), Mentions("--full-length"));
}

TEST_CASE("RViz's scene text loads in both of its layouts") {
  const auto cell_with = [](const std::string& text) {
    auto cell = std::make_unique<SliderCell>();
    cell->more = "[map]\nfile = '" + cell->write("cell.scene", text) + "'";
    return cell;
  };
  const std::string no_turn = "0 0 0 1\n";
  const std::string colour = "0 0 0 0\n";
  const auto current =
      cell_with("cell\n* tin can\n1 0 0\n" + no_turn + "2\ncylinder\n0.1 0.4\n0 0 3\n" + no_turn +
                colour + "mesh\n3 1\n0 0 0\n1 0 0\n0 1 0\n0 1 2\n0 0 5\n" + no_turn + colour +
                "1\nlid\n0 0 1\n" + no_turn + ".\n");
  const Body can = current->scene().bodies.at(0);
  CHECK(can.name == "tin can");
  CHECK(can.shapes.at(0).dimensions == Vector3{0.1, 0.4, 0});
  CHECK(is_near(mesh_bounds(can).high, {2, 1, 5}));

  const std::string older =
      "(noname)+\r\n* wall\r\n1\r\nbox\r\n0.2 1 1\r\n1 0 0\r\n" + no_turn + colour;
  CHECK_FALSE(cell_with(older + ".")->gets_through());
  CHECK_THAT(cell_with(older)->refusal(), Mentions("cut short"));
  CHECK_THAT(cell_with("s\n* c\n1\ncone\n1 1\n")->refusal(),
             Mentions("cell.scene:4") && Mentions("cone"));
}

}  // namespace
}  // namespace vernier::test
