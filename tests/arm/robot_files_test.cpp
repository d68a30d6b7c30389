// What other programs put in URDFs and SRDFs, and how their packages and macros are found.
#include <filesystem>

#include "arm/slider.hpp"

namespace vernier::test {
namespace {

std::string robot_with(const std::string& link_content) {
  return urdf_link("base") + urdf_joint("j", "revolute", "base", "arm") + "<link name='arm'>" +
         link_content + "</link>";
}

std::string collision_of(const std::string& shapes, const std::string& origin = "") {
  return "<collision>" + origin + "<geometry>" + shapes + "</geometry></collision>";
}

TEST_CASE("faults in the parts that planning does not use refuse nothing") {
  const std::string sphere = collision_of("<sphere radius='1'/>");
  for (const char* part :
       {"<inertial><mass value='heavy'/></inertial>",
        "<visual><geometry><box/></geometry></visual>",
        "<visual><geometry><sphere radius='1'/></geometry><material/></visual>"}) {
    CHECK(ArmCell(robot_with(part + sphere)).refusal().empty());
  }
}

TEST_CASE("another program's tag may stand beside a shape, but not for one") {
  const std::string tag = "<drake:declare_convex/>";
  CHECK(ArmCell(robot_with(collision_of(tag + "<sphere radius='1'/>")))
            .robot()
            .bodies[1]
            .shapes.size() == 1);
  CHECK_THAT(ArmCell(robot_with(collision_of("<drake:capsule radius='1' length='1'/>"))).refusal(),
             Mentions("robot.urdf:"));
}

TEST_CASE("an origin may give its turn as a quaternion") {
  ArmCell cell("");
  const std::string turned =
      robot_with(collision_of("<box size='1 1 1'/>", "<origin quat_xyzw='0 0 1 1'/>"));
  for (const std::string version : {"", " version='1.1'"}) {
    cell.write("robot.urdf", "<robot name='r'" + version + ">" + turned + "</robot>");
    CHECK(is_near(cell.robot().bodies[1].shapes[0].pose * Vector3{1, 0, 0}, {0, 1, 0}));
  }
}

TEST_CASE("a chain may cross the root, and a passive joint is held in any group or none") {
  const std::string second = urdf_link("other", "sphere radius='0.1'", "0 5 0") +
                             urdf_joint("lift", "prismatic", "base", "other");
  SliderCell chain("", "<group name=' both '><chain base_link='cart ' tip_link='other'/></group>",
                   second);
  chain.more += "group = 'both'";
  CHECK(chain.space().dimension() == 2);
  const SliderCell passive("", "<passive_joint name='lift'/>", second);
  CHECK(passive.plan(State{0}, State{1}).joints == std::vector<std::string>{"rail"});
}

TEST_CASE("a package is found by its package.xml, and an address is a URL") {
  const auto loads = [](const std::string& address, const std::string& mesh,
                        const std::string& keys = "") {
    const ArmCell cell(robot_with(collision_of("<mesh filename='" + address + "'/>")), keys);
    cell.write(mesh, cube_obj(1));
    cell.write("ws/vendor/Acme_ROS2/package.xml",
               "<package><!-- <name>old</name> --><name> acme </name></package>");
    return cell.refusal().empty();
  };
  const std::string mesh = "ws/vendor/Acme_ROS2/a.obj";
  CHECK(loads("package://acme/a.obj", mesh, "package_path = ['ws']"));
  CHECK(loads("package://acme/a.obj", mesh, "package_path = ['ws/vendor/Acme_ROS2']"));
  CHECK_FALSE(loads("package://old/a.obj", mesh, "package_path = ['ws']"));
  CHECK(loads("package:///a.obj", "a.obj"));
  CHECK(loads("package://parts/my%20cart.obj", "parts/my cart.obj"));
  CHECK(loads("package://parts/100%25.obj", "parts/100%25.obj"));
}

TEST_CASE("a xacro file is expanded by the program on PATH, with no shell") {
  const TempDir folder;
  folder.write("expanded.urdf", "<robot name='r'>" + slider_robot() + "</robot>");
  folder.write("my $(robot).urdf.xacro", "<robot name='r'><xacro:include filename='x'/></robot>");
  folder.write("plan.toml",
               "planner = 'lazy_grid'\nquery = {start = [0], goal = [1]}\n[robot]\n"
               "urdf = 'my $(robot).urdf.xacro'\nxacro_args = ['a:=1; touch run', 'b:=$HOME']");
  const auto run_with = [&](const std::string& script) {
    std::filesystem::permissions(folder.write("bin/xacro", "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
    return shell("cd '" + folder.path() + "'\nPATH=$PWD/bin:$PATH vernier plan plan.toml");
  };
  CHECK(run_with("printf '%s|' \"$@\" >arguments; cat expanded.urdf").exit_code == 0);
  CHECK_THAT(read_file(folder.file("arguments")),
             Mentions("/my $(robot).urdf.xacro|a:=1; touch run|b:=$HOME|"));
  CHECK_FALSE(std::filesystem::exists(folder.file("run")));

  const Outcome failed = run_with("echo 'no such macro' >&2; echo '<robot'; exit 2");
  CHECK(failed.exit_code == 2);
  CHECK_THAT(failed.err, Mentions("xacro failed: no such macro"));
  CHECK_THAT(shell("cd '" + folder.path() + "'\nPATH=/nowhere '" + build_file("bin/vernier") +
                   "' plan plan.toml")
                 .err,
             Mentions("expand it first"));
}

}  // namespace
}  // namespace vernier::test
