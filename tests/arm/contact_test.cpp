// Padding, states that all but touch, and what a failure says of its cause.
#include "arm/slider.hpp"

namespace vernier::test {
namespace {

/// The cart passes 0.05 m from it.
const std::string wall_beside = world_with(wall("1, 0.65, 0"));

TEST_CASE("a link keeps the padding that the scene or the config gives it") {
  const std::string prefilter =
      GENERATE("[checker]\nprefilter = true\n", "[checker]\nprefilter = false\n");
  const auto passes = [&](const std::string& scene_padding, const std::string& keys) {
    SliderCell cell(
        wall_beside + "link_padding: [" + scene_padding + "]", "",
        urdf_link("lamp", "sphere radius='0.01'") + urdf_joint("fix", "fixed", "cart", "lamp"));
    cell.more += prefilter + keys;
    return cell.gets_through();
  };
  CHECK(passes("{link_name: cart, padding: 0.01}, {link_name: base, padding: 0.01}",
               "padding = 0.01"));
  CHECK(passes("{link_name: lamp, padding: 0.1}", ""));
  CHECK_FALSE(passes("{link_name: lamp, padding: 0.15}", ""));
  CHECK_FALSE(passes("{link_name: cart, padding: 0.06}", "padding = 0.01"));
  CHECK_FALSE(passes("{link_name: cart, padding: 0.01}", "padding = 0.06"));
  CHECK_FALSE(passes("", "link_padding.cart = 0.06"));
  CHECK(passes("", "padding = 0.06\nlink_padding.cart = 0"));
}

TEST_CASE("scenery in the URDF and the robot's own links are padded by their keys") {
  SliderCell cell("", "",
                  urdf_link("table", "box size='0.2 1 1'", "1 0.65 0") +
                      urdf_joint("fix", "fixed", "base", "table"));
  cell.more = "[checker]\npadding = 0.06\n";
  CHECK(cell.gets_through());
  CHECK_THAT(cell.warnings(), Mentions("checker.scenery") && Mentions("table"));
  cell.more += "scenery = ['table']";
  CHECK_FALSE(cell.gets_through());
  cell.more = "[checker]\nself_padding = 0.06";
  CHECK_FALSE(cell.gets_through());
  cell.more = "[checker]\nself_padding = 0.04";
  CHECK(cell.gets_through());
  cell.more = "[checker]\nscenery = ['cart']";
  CHECK_THAT(cell.refusal(), Mentions("never moves"));
}

TEST_CASE("a state that all but touches can be left and reached, but not passed") {
  const double gap = GENERATE(8e-6, 2e-6, 1e-8);
  const std::string shape = GENERATE("box = [0.2, 0.2, 0.2]", "sphere = 0.1", "mesh = 'cube.obj'",
                                     "cylinder = {radius = 0.1, length = 1}");
  const double padding = GENERATE(0.0, 0.03);
  CAPTURE(gap, shape, padding);
  // The rod's side is 0.01 m from its axis.
  ArmCell cell(rod_robot(),
               fmt::format("[checker]\npadding = {}\n[[map.object]]\n{}\nposition = [0.8, {}, 0]\n"
                           "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'",
                           padding, shape, -0.11 - padding - gap));
  cell.write("cube.obj", cube_obj(0.2));
  CHECK(cell.plan(State{0}, State{1}).solved());
  CHECK(cell.plan(State{1}, State{0}).solved());
  CHECK(cell.plan(State{0}, State{-1}).status == Status::no_path);
}

TEST_CASE("a failure points to the same pose a turn away") {
  const ArmCell cell(rod_robot(), "[[map.object]]\nsphere = 0.1\nposition = [-0.5, 0, 0]");
  const host::Result result = cell.plan(State{0}, State{5.283185307179586});
  CHECK(result.status == Status::no_path);
  CHECK_THAT(result.message, Mentions("the goal [-1] is the same pose"));
  CHECK(cell.plan(State{0}, State{-1}).solved());
}

TEST_CASE("links that always touch are named, with a remedy that works") {
  ArmCell cell(two_rod_robot(), "srdf = 'robot.srdf'\n[[bench.problem]]\nrandom = 2\n");
  cell.write("robot.srdf",
             "<robot name='r'><disable_collisions link1='base' link2='rod'/></robot>");
  const std::string remedy = R"(map.allow."rod" = ["forearm"])";
  CHECK_THAT(cell.run("bench").err, Mentions("free nowhere") && Mentions(remedy));
  cell.more += "[map]\n" + remedy.substr(4);
  CHECK(cell.run("bench").exit_code == 0);
}

TEST_CASE("a closed gripper gets a hint") {
  const std::string finger = "box size='0.1 0.1 0.1'";
  const std::string range = "<limit lower='0' upper='1' effort='1' velocity='1'/>";
  ArmCell cell(rod_robot() + urdf_link("left", finger, "2 0 0.05") +
               urdf_link("right", finger, "2 0 -0.05") +
               urdf_joint("grip", "prismatic", "rod", "left", range) +
               urdf_joint("mirror", "prismatic", "rod", "right",
                          range + "<axis xyz='0 0 -1'/><mimic joint='grip'/>"));
  CHECK_THAT(cell.objection({0, 0}), Mentions("robot.hold") && Mentions("map.allow"));
  cell.more = "hold.grip = 0";
  CHECK(cell.objection({0}).empty());
}

TEST_CASE("a robot in a closed room is told of hollow, which keeps the walls") {
  ArmCell cell(urdf_link("base", "sphere radius='0.1'") + urdf_link("cart", "sphere radius='0.1'") +
                   urdf_joint("j", "prismatic", "base", "cart"),
               "[map]\nfile = 'room.obj'\nscale = [0.001, 0.001, 0.001]\n");
  cell.write("room.obj", cube_obj(4000));
  CHECK_THAT(cell.objection({0}), Mentions("hollow = true") && !Mentions("map.allow"));
  cell.more += "hollow = true";
  CHECK(cell.plan(State{0}, State{1}).solved());
  CHECK(cell.plan(State{0}, State{3}).status == Status::no_path);
}

}  // namespace
}  // namespace vernier::test
