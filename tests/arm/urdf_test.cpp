#include <numbers>

#include "arm/cell.hpp"

namespace vernier::test {
namespace {

const std::string ball = "sphere radius='0.05'";

std::vector<std::string> joint_names(const ArmCell& cell) {
  std::vector<std::string> names;
  for (const Joint& joint : cell.space().joints) names.push_back(joint.name);
  return names;
}

/// Two rods on one base, 3 m apart, and a finger on the first.
std::string twin_robot() {
  return urdf_link("base") + urdf_link("left", ball, "1 0 0") + urdf_link("right", ball, "1 0 0") +
         urdf_link("finger", ball) + urdf_joint("z_left", "revolute", "base", "left") +
         urdf_joint("a_right", "continuous", "base", "right", "<origin xyz='3 0 0'/>") +
         urdf_joint("m_finger", "prismatic", "left", "finger", "<origin xyz='0.5 0 0'/>");
}

constexpr const char* twin_srdf = R"(<robot name='test'>
  <group name='left_arm'><chain base_link='base' tip_link='left'/></group>
  <group name='right_arm'><joint name='a_right'/></group>
  <group name='hand'><link name='finger'/></group>
  <group name='both'><group name='right_arm'/><group name='left_arm'/><group name='both'/></group>
  <group name='broken'><joint name='gone'/></group>
  <group_state name='rest' group='left_arm'><joint name='z_left' value='0.5'/></group_state>
  <group_state name='rest' group='right_arm'><joint name='a_right' value='-1e0'/></group_state>
  <group_state name='wave' group='left_arm'><joint name='z_left' value='2'/></group_state>
  <disable_collisions link1='left' link2='finger'/>
  <disable_collisions link1='left' link2='not_in_the_urdf'/>
</robot>)";

TEST_CASE("joints come depth first in the order of the file") {
  const ArmCell cell(twin_robot());
  CHECK(joint_names(cell) == std::vector<std::string>{"z_left", "m_finger", "a_right"});
  const auto joints = cell.space().joints;
  CHECK((joints[0].angular && !joints[0].wraps && joints[0].upper == 7));
  CHECK((!joints[1].angular && joints[1].max_velocity == 2));
  CHECK((joints[2].wraps && joints[2].upper - joints[2].lower == 2 * std::numbers::pi));
}

TEST_CASE("an SRDF gives groups and named states") {
  ArmCell cell(twin_robot(), "srdf = 'robot.srdf'\ngroup = 'both'");
  cell.write("robot.srdf", twin_srdf);
  CHECK(joint_names(cell) == std::vector<std::string>{"z_left", "a_right"});
  const host::Result result = cell.plan("rest", State{0, 0});
  REQUIRE(result.solved());
  CHECK(std::ranges::equal(result.path.front(), State{0.5, -1}));
  CHECK(cell.plan("wave", "rest").status == Status::invalid_query);

  cell.more = "srdf = 'robot.srdf'\ngroup = 'hand'";
  CHECK(joint_names(cell) == std::vector<std::string>{"m_finger"});
  cell.more = "srdf = 'robot.srdf'\ngroup = 'arm'";
  CHECK_THAT(cell.refusal(), Mentions("no group 'arm'") && Mentions("left_arm"));
  cell.more = "srdf = 'robot.srdf'\ngroup = 'broken'";
  CHECK_THAT(cell.refusal(), Mentions("robot.srdf:6") && Mentions("gone"));
  cell.more = "group = 'both'";
  CHECK_THAT(cell.refusal(), Mentions("SRDF"));
}

TEST_CASE("a held joint is checked where it is held") {
  ArmCell cell(twin_robot());
  const std::string lamp = "[[map.object]]\nname = 'lamp'\nsphere = 0.1\nposition = [0.5, 0, 1]";
  cell.more = "hold.m_finger = 1\n" + lamp;
  CHECK(joint_names(cell) == std::vector<std::string>{"z_left", "a_right"});
  CHECK_THAT(cell.objection({0, 0}), Mentions("'finger'") && Mentions("'lamp'"));
  cell.more = "hold.m_finger = 0.5\n" + lamp;
  CHECK(cell.objection({0, 0}).empty());
  cell.more = "hold.m_finger = 8";
  CHECK_THAT(cell.refusal(), Mentions("outside the limits"));
  cell.more = "hold.thumb = 0";
  CHECK_THAT(cell.refusal(), Mentions("m_finger"));
}

TEST_CASE("mimic joints are checked whatever the order of their names") {
  // The tip rises by 2 * (3 * lead + 0.1) + 0.3.
  const ArmCell cell(urdf_link("base") + urdf_link("x") + urdf_link("y") + urdf_link("tip", ball) +
                         urdf_joint("a", "prismatic", "base", "tip",
                                    "<mimic joint='b' multiplier='2' offset='0.3'/>") +
                         urdf_joint("b", "revolute", "base", "y",
                                    "<mimic joint='lead' multiplier='3' offset='0.1'/>") +
                         urdf_joint("lead", "revolute", "base", "x"),
                     "[[map.object]]\nsphere = 0.01\nposition = [0, 0, 3.5]");
  CHECK(joint_names(cell) == std::vector<std::string>{"lead"});
  CHECK_THAT(cell.objection({0.5}), Mentions("'tip'"));
  CHECK(cell.objection({0.48}).empty());
  CHECK(cell.plan(State{0}, State{1}).status == Status::no_path);
}

TEST_CASE("an axis of any length is a direction") {
  ArmCell cell(urdf_link("base") + urdf_link("slider", ball) +
               urdf_joint("j", "prismatic", "base", "slider", "<axis xyz='0 3 4'/>"));
  CHECK(is_near(cell.robot().poses(State{1})[1].translation, {0, 0.6, 0.8}));
}

TEST_CASE("every collision shape of a link counts and a missing visual mesh does not") {
  ArmCell cell(urdf_link("base") + urdf_joint("j", "revolute", "base", "arm") + R"(<link name='arm'>
    <visual><geometry><mesh filename='package://gone/arm.dae'/></geometry></visual>
    <collision><geometry><sphere radius='0.1'/></geometry></collision>
    <collision><geometry><cylinder radius='0.2' length='0.3'/></geometry></collision></link>)");
  const std::vector<Shape> shapes = cell.robot().bodies[1].shapes;
  REQUIRE(shapes.size() == 2);
  CHECK(shapes[1].dimensions == Vector3{0.2, 0.3, 0});
}

TEST_CASE("a material with no colour does not matter") {
  CHECK(ArmCell("<material name='paint'/>" + rod_robot()).refusal().empty());
}

TEST_CASE("a robot that does not load whole is refused") {
  const auto arm = [](const std::string& content) {
    return rod_robot() + urdf_joint("j", "revolute", "rod", "arm") + "<link name='arm'>" + content +
           "<collision><geometry><sphere radius='0.1'/></geometry></collision></link>";
  };
  const auto joined = [](const std::string& type, const std::string& more) {
    return rod_robot() + urdf_link("arm") + urdf_joint("j", type, "rod", "arm", more);
  };
  const auto shape = [](const std::string& xml) {
    return "<collision><geometry>" + xml + "</geometry></collision>";
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {arm(shape("<box/>")), "did not load whole"},
      {arm(shape("<capsule radius='1' length='1'/>")), "capsule"},
      {arm(shape("<box size='1 1 1'/><box size='2 2 2'/>")), "one shape"},
      {arm(shape("<box size='1 -1 1'/>")), "size"},
      {arm(shape("<mesh filename='gone.stl'/>")), "gone.stl"},
      {arm(shape("<mesh filename='package://gone/a.stl'/>")), "package_path"},
      {arm("<xacro:include filename='hand.xacro'/>"), "expand it first"},
      {arm(shape("<sphere radius='${r}'/>")), "xacro"},
      {arm("<open>"), "malformed XML"},
      {joined("floating", ""), "floating"},
      {joined("revolute", "<axis xyz='0 0 0'/>"), "axis"},
      {joined("revolute", "<limit lower='1' upper='-1' effort='1' velocity='1'/>"), "limits"},
      {joined("revolute", "<mimic joint='gone'/>"), "gone"},
      {joined("revolute", "<mimic joint='j'/>"), "cycle"},
      {joined("fixed", "") + urdf_joint("k", "fixed", "base", "arm"), "two joints"},
      {rod_robot() + urdf_link("a") + urdf_link("b") + urdf_joint("ab", "fixed", "a", "b") +
           urdf_joint("ba", "fixed", "b", "a"),
       "loop"},
      {urdf_link("base") + urdf_link("arm") + urdf_joint("j", "revolute", "base", "arm"),
       "<collision>"}};
  for (const auto& [robot, cause] : cases) {
    CHECK_THAT(ArmCell(robot).refusal(), Mentions("robot.urdf:") && Mentions(cause));
  }
}

TEST_CASE("a URDF is held to the limits on joints and nesting") {
  CHECK_THAT(ArmCell(two_rod_robot(), "[limits]\njoints = 1").refusal(), Mentions("joints"));
  std::string nest;
  for (int i = 0; i < 100'000; ++i) nest += "<a>";
  CHECK_THAT(ArmCell(rod_robot() + nest).refusal(), Mentions("nesting"));
}

TEST_CASE("a URDF saved as UTF-16 or Latin-1 keeps its names") {
  const ArmCell cell("");
  const std::string latin = "<robot name='r'>\r\n" + urdf_link("base") + urdf_link("arm", ball) +
                            urdf_joint("\xe9paule", "revolute", "base", "arm") + "</robot>";
  std::string wide = "\xff\xfe";
  for (const char c : "<?xml version='1.0' encoding='UTF-16'?>" + latin) wide += {c, '\0'};
  for (const std::string& bytes : {"<?xml version='1.0' encoding='ISO-8859-1'?>" + latin, wide}) {
    cell.write("robot.urdf", bytes);
    CHECK(joint_names(cell) == std::vector<std::string>{"épaule"});
  }
}

TEST_CASE("packages are found by package_path and above the URDF") {
  const auto robot = [](const std::string& address) {
    return urdf_link("base") + urdf_link("arm", "mesh filename='" + address + "'") +
           urdf_joint("j", "revolute", "base", "arm");
  };
  ArmCell listed(robot("package://kit/meshes/a b.OBJ"), "package_path = ['else where']");
  listed.write("else where/kit/meshes/a b.OBJ", cube_obj(1));
  CHECK(listed.refusal().empty());
  listed.more = "package_path = ['else where/kit']";
  CHECK(listed.refusal().empty());

  const ArmCell checkout(robot("package://kit/meshes/a.obj"));
  checkout.write("meshes/a.obj", cube_obj(1));
  CHECK_FALSE(checkout.refusal().empty());
  checkout.write("package.xml", "<package><name>kit</name></package>");
  CHECK(checkout.refusal().empty());

  const ArmCell relative(robot("meshes\\a.obj"));
  relative.write("meshes/a.obj", cube_obj(1));
  CHECK(relative.refusal().empty());
}

TEST_CASE("without an SRDF only adjacent links and those that always touch may touch") {
  const ArmCell folded(two_rod_robot() + urdf_link("hand", "box size='1 0.02 0.02'", "0.5 0 0") +
                       urdf_joint("wrist", "revolute", "forearm", "hand", "<origin xyz='1 0 0'/>"));
  CHECK(folded.objection({0, 3, 0}).empty());
  CHECK_THAT(folded.objection({0, 2.5, 2.5}), Mentions("'hand' touches 'rod'"));

  const ArmCell wrist(urdf_link("a", ball) + urdf_link("b", ball) + urdf_link("c", ball) +
                      urdf_joint("ab", "revolute", "a", "b") +
                      urdf_joint("bc", "revolute", "b", "c"));
  CHECK_THAT(wrist.warnings(), Mentions("'a' and 'c' touch in most poses"));
  CHECK(wrist.objection({0, 0}).empty());
}

}  // namespace
}  // namespace vernier::test
