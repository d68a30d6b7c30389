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

TEST_CASE("the warnings and faults of a robot's meshes come in the order of its file") {
  ArmCell cell(robot_with(collision_of("<mesh filename='small.obj'/>") +
                          collision_of("<mesh filename='large.obj'/>")));
  const std::string warped = "v 0 0 0\nv 1 0 0\nv 1 1 0.5\nv 0 1 0\nf -4 -3 -2 -1\n";
  cell.write("small.obj", warped);
  cell.write("large.obj", cube_obj(1) + warped);
  const std::string warnings = cell.warnings();
  CHECK_THAT(warnings, Mentions("large.obj"));
  CHECK(warnings.find("small.obj") < warnings.find("large.obj"));

  cell.write("small.obj", "f 1 2 3\n");
  cell.write("large.obj", cube_obj(1) + "f 1 2 99\n");
  CHECK_THAT(cell.refusal(), Mentions("small.obj"));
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

TEST_CASE("a package's files are matched in letter case as other paths are") {
  const auto half_side_of = [](const std::string& address, const std::string& package_path) {
    ArmCell cell(robot_with(collision_of("<mesh filename='" + address + "'/>")),
                 "package_path = [" + package_path + "]");
    cell.write("ws/Kit/Meshes/Link.OBJ", cube_obj(2));
    cell.write("other/kit/meshes/link.obj", cube_obj(4));
    cell.write("ws/vendor/checkout/package.xml", "<package><name>acme</name></package>");
    cell.write("ws/vendor/checkout/A.obj", cube_obj(6));
    return mesh_bounds(cell.robot().bodies[1]).half()[0];
  };
  CHECK(half_side_of("package://Kit/meshes/link.obj", "'ws'") == 1);
  CHECK(half_side_of("package://kit/meshes/link.obj", "'ws'") == 1);
  CHECK(half_side_of("package://kit/MESHES\\link.obj", "'ws/Kit'") == 1);
  CHECK(half_side_of("package://Acme/a.obj", "'ws'") == 3);
  // A file that fits exactly wins, even in a later folder.
  CHECK(half_side_of("package://kit/meshes/link.obj", "'ws', 'other'") == 2);

  const ArmCell twins(robot_with(collision_of("<mesh filename='package://kit/ab.obj'/>")));
  twins.write("kit/Ab.obj", cube_obj(1));
  twins.write("kit/aB.obj", cube_obj(2));
  CHECK_THAT(twins.refusal(), Mentions("has no file ab.obj"));
}

TEST_CASE("a refusal says whether the package or its file is missing") {
  const ArmCell cell(robot_with(collision_of("<mesh filename='package://my_arm/meshes/a.stl'/>")),
                     "package_path = ['.']");
  CHECK_THAT(cell.refusal(), Mentions("'my_arm' was not found") && Mentions("package_path"));
  cell.write("my_arm/readme.txt", "");
  CHECK_THAT(cell.refusal(),
             Mentions("/my_arm, but has no file meshes/a.stl") && !Mentions("package_path"));
  cell.write("my_arm/description/package.xml", "<package><name>my_arm</name></package>");
  CHECK_THAT(cell.refusal(), Mentions("/my_arm/description, but has no file meshes/a.stl"));
}

TEST_CASE("an SRDF's groups count towards the limit on nesting, and not that on joints") {
  const std::string groups =
      "<group name='a'><joint name='rail'/></group><group name='b'><group name='a'/></group>";
  SliderCell flat("", groups);
  flat.more += "group = 'b'\n[limits]\njoints = 1";
  CHECK(flat.space().dimension() == 1);

  std::string chain;
  for (int i = 0; i < 200; ++i)
    chain += fmt::format("<group name='g{}'><group name='g{}'/></group>", i, i + 1);
  SliderCell deep("", chain);
  deep.more += "group = 'g0'";
  CHECK_THAT(deep.refusal(), Mentions("limits.nesting"));
}

/// Runs `vernier plan plan.toml` with a script in the place of xacro. The folder gets a robot for
/// the script to print, as expanded.urdf.
Outcome plan_with_xacro(const TempDir& folder, const std::string& script,
                        const std::string& options = "") {
  folder.write("expanded.urdf", "<robot name='r'>" + slider_robot() + "</robot>");
  std::filesystem::permissions(folder.write("bin/xacro", "#!/bin/sh\n" + script),
                               std::filesystem::perms::owner_all);
  return shell("cd '" + folder.path() + "'\nPATH=$PWD/bin:$PATH vernier plan plan.toml " + options);
}

TEST_CASE("no output replaces a file that xacro reads") {
  const TempDir folder;
  folder.write("robot.urdf.xacro", "<robot name='r'/>");
  folder.write("plan.toml",
               "planner = 'lazy_grid'\nstage = ['retime']\nquery = {start = [0], goal = [1]}\n"
               "robot.urdf = 'robot.urdf.xacro'");
  // It answers --deps as xacro does: with absolute paths, joined by spaces.
  const std::string script = R"(case "$*" in
      *--deps*) echo "$PWD/my limits.yaml $PWD/sizes.yaml" ;;
      *) cat expanded.urdf ;;
    esac)";
  const auto plan_over = [&](const std::string& output) {
    folder.write(output, "upper: 2");
    return plan_with_xacro(folder, script, "-o '" + output + "'");
  };
  for (const char* input : {"my limits.yaml", "sizes.yaml"}) {
    const Outcome outcome = plan_over(input);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err, Mentions("will not write over it"));
    CHECK(read_file(folder.file(input)) == "upper: 2");
  }
  CHECK(plan_over("limits.yaml").exit_code == 0);
}

TEST_CASE("no output replaces a diff that a query reads") {
  SliderCell cell;
  cell.more += "[[stage]]\nplugin = 'retime'";
  const std::string diff = "is_diff: true\n" + world_with(wall("2, 0, 0"));
  cell.write("diff.yaml", diff);
  cell.write("q.jsonl", R"({"start": [0], "goal": [1], "changes": [{"diff": "diff.yaml"}]})");
  const Outcome outcome = cell.run("plan", "--queries q.jsonl -o diff.yaml");
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Mentions("will not write over it"));
  CHECK(read_file(cell.file("diff.yaml")) == diff);
}

TEST_CASE("a xacro file is expanded by the program on PATH, with no shell") {
  const TempDir folder;
  folder.write("my $(robot).urdf.xacro", "<robot name='r'><xacro:include filename='x'/></robot>");
  folder.write("plan.toml",
               "planner = 'lazy_grid'\nquery = {start = [0], goal = [1]}\n[robot]\n"
               "urdf = 'my $(robot).urdf.xacro'\nxacro_args = ['a:=1; touch run', 'b:=$HOME']");
  CHECK(plan_with_xacro(folder, "printf '%s|' \"$@\" >arguments; cat expanded.urdf").exit_code ==
        0);
  CHECK_THAT(read_file(folder.file("arguments")),
             Mentions("/my $(robot).urdf.xacro|a:=1; touch run|b:=$HOME|"));
  CHECK_FALSE(std::filesystem::exists(folder.file("run")));

  const Outcome failed = plan_with_xacro(folder, "echo 'no such macro' >&2; echo '<robot'; exit 2");
  CHECK(failed.exit_code == 2);
  CHECK_THAT(failed.err, Mentions("xacro failed: no such macro"));
  CHECK_THAT(shell("cd '" + folder.path() + "'\nPATH=/nowhere '" + build_file("bin/vernier") +
                   "' plan plan.toml")
                 .err,
             Mentions("expand it first"));
}

}  // namespace
}  // namespace vernier::test
