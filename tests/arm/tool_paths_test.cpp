// The motions `follow` and `circular`, and what `linear` shares with them.
#include <vernier/motion.hpp>
#include <vernier/plugin.hpp>

#include "arm/job_cell.hpp"
#include "arm/seam_judge.hpp"

namespace vernier::test {
namespace {

const Seam fillet = round_seam({0.6, 0, 0.55}, 0.08, 0.5, 100, 3);

host::Query following(const Seam& seam, bool approach = true) {
  host::Query query{.start = pointing_down(0), .tool_speed = 0.05, .through = tool_path_of(seam)};
  query.through->approach = approach;
  return query;
}

/// Requires that the tool follows a seam from state `first` to the end of the path.
SeamVerdict on_seam(ToolCell& cell, const host::Result& result, const Seam& seam,
                    std::size_t first) {
  const SeamVerdict verdict =
      judge_seam(seam, cell.reference(), "tool", result.path, first, result.path.size() - 1);
  REQUIRE(verdict.is_whole);
  REQUIRE(verdict.most_distance < 1e-3);
  REQUIRE(verdict.most_tilt < 0.01);
  REQUIRE(!cell.collides(Controller(result.path).states(2)));
  return verdict;
}

/// This is the six-joint arm with a joint that rolls its upper arm.
std::string seven_joint_robot() {
  const std::string shoulder = "<parent link='turret'/><child link='upper'/>";
  REQUIRE_THAT(six_joint_robot(), Mentions(shoulder));
  return host::replace_all(six_joint_robot(), shoulder,
                           "<parent link='turret'/><child link='twist'/>") +
         urdf_link("twist") +
         urdf_joint("roll_upper", "revolute", "twist", "upper",
                    "<axis xyz='0 0 1'/><limit lower='-3' upper='3' effort='1' velocity='2'/>");
}
const State seven_down{0, 0.4, 0, 1.45, 0, std::numbers::pi - 1.85, 0};

TEST_CASE("a closed seam is approached, and followed at a steady speed") {
  ToolCell cell(timed());
  const host::Result result = solved(cell.solve(following(fillet)));
  REQUIRE(result.stretches.size() == 1);
  CHECK(result.stretches[0].kind == "approach");
  const SeamVerdict verdict = on_seam(cell, result, fillet, result.stretches[0].end);
  CHECK(verdict.seconds < 1.03 * verdict.length / 0.05);
  CHECK(verdict.least_speed > 0.049);
  CHECK(verdict.most_speed < 0.0501);
  CHECK(host::result_from_json(to_json(result)).stretches.at(0).end == result.stretches[0].end);
}

TEST_CASE("the speed of a seam does not hinder a blend into its approach") {
  ToolCell cell(timed());
  host::Query seam = following(fillet);
  seam.start = {};
  const host::Result result = solved(cell.solve(
      {.start = pointing_down(1.6), .steps = {{.goal = pointing_down(0.8), .blend = 0.1}, seam}}));
  CHECK(speed_at_end(result, 0) > 0.2);
  CHECK(on_seam(cell, result, fillet, result.stretches.at(0).end).most_speed < 0.0501);
}

TEST_CASE("in a job, the step before a seam ends in a posture that can follow it") {
  ToolCell cell(timed());
  host::Query seam = following(fillet, /*approach=*/false);
  seam.start = {};
  // With its spin fixed, the tool makes a whole turn on the way.
  for (std::size_t i = 0; i < fillet.size(); ++i) {
    const Transform turn = Transform::turn({0, 0, 1}, 2 * std::numbers::pi * i / 99);
    host::PoseGoal& pose = seam.through->poses[i];
    pose.quaternion = quaternion_of(turn * rotation_of(*pose_of(fillet[0]).quaternion));
    pose.free_axis.reset();
  }
  const host::Result result =
      solved(cell.solve({.start = pointing_down(0),
                         .steps = {{.goals = {host::PoseGoals{seam.through->poses[0]}}}, seam}}));
  on_seam(cell, result, fillet, result.steps[0].end);
}

/// The hand has a long fin on one side, which meets a post unless the tool spins.
const std::string fin_and_post =
    "[[map.object]]\nname = 'fin'\nattach = 'tool'\nbox = [0.2, 0.01, 0.01]\n"
    "position = [-0.12, 0, -0.02]\n"
    "[[map.object]]\nname = 'post'\nbox = [0.02, 0.02, 0.9]\nposition = [0.83, 0.2, 0.45]\n";

TEST_CASE("the tool spins ahead of an obstacle, without slowing") {
  ToolCell cell(fin_and_post + timed());
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  const Seam bead{{from, {0, 0, -1}}, {from + Vector3{0, 0.4, 0}, {0, 0, -1}}};
  host::Query query = following(bead, /*approach=*/false);
  const host::Result result = solved(cell.solve(query));
  CHECK(on_seam(cell, result, bead, 0).least_speed > 0.049);
  CHECK(result.stretches.empty());

  query.through = {{{bead[1].position}}};
  const host::Result stuck = cell.solve(query);
  CHECK(stuck.status == Status::no_path);
  CHECK_THAT(stuck.message,
             Mentions("stops after 0.18") && Mentions("'post'") && Mentions("no other posture"));

  // A line does the same, if its goal leaves the spin free.
  host::Query line = to_pose(pointing_down(0), pose_of(bead[1]));
  line.linear = true;
  on_seam(cell, solved(cell.solve(line)), bead, 0);
}

TEST_CASE("a tolerance is used only where the exact path is blocked") {
  ToolCell cell("[[map.object]]\nbox = [0.02, 0.02, 0.9]\nposition = [0.7, 0.2, 0.45]\n" + timed());
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  host::Query query{.start = pointing_down(0), .through = {{{{from + Vector3{0, 0.4, 0}}}}}};
  CHECK(cell.solve(query).status == Status::no_path);
  query.through->position_tolerance = 0.04;
  const host::Result result = solved(cell.solve(query));
  CHECK(!cell.collides(result.path));
  CHECK(cell.reference().most_off_line("tool", result.path).distance < 0.04);
  CHECK(norm(result.tool->position - from - Vector3{0, 0.4, 0}) < 0.003);
}

TEST_CASE("with breaks, the arm unwinds its wrist as seldom as it can") {
  ToolCell cell(timed());
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  // The wrist has 6.5 rad to go from the start, and 13 from limit to limit. The tool turns by 16.
  host::Query query{.start = pointing_down(0), .through = host::ToolPath()};
  for (int i = 1; i <= 16; ++i) {
    query.through->poses.push_back(
        {from + Vector3{0, 0.02 * i, 0},
         quaternion_of(Transform::turn({0, 0, 1}, i) * rotation_of(tool_down))});
  }
  CHECK_THAT(cell.solve(query).message, Mentions("'j6' reaches its limit") && Mentions("point 7") &&
                                            Mentions("with 'breaks'"));
  query.through->breaks = 5;
  const host::Result result = solved(cell.solve(query));
  REQUIRE(result.stretches.size() == 1);
  const auto [kind, begin, end, speed] = result.stretches[0];
  CHECK(kind == "break");
  const ReferenceArm arm = cell.reference();
  const PoseError gap = arm.error(arm.pose("tool", result.path[begin]), result.path[end]);
  CHECK(gap.distance + gap.angle < 1e-3);
  for (std::size_t i = 0; i < result.path.size(); ++i) {
    const double height = arm.pose("tool", result.path[i]).position[2] - from[2];
    if (i <= begin || i >= end) REQUIRE(std::abs(height) < 1e-3);
    if (i == (begin + end) / 2) CHECK(std::abs(height) > 0.01);
  }
}

TEST_CASE("the result says where a sharp corner slows the tool") {
  const ToolCell cell(timed());
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  const Vector3 corner = from + Vector3{0, 0.2, 0};
  const host::Result result = solved(cell.solve(
      {.start = pointing_down(0),
       .tool_speed = 0.1,
       .through = {
           {{{from + Vector3{0.005, 0.1, 0}}, {corner}, {corner + Vector3{-0.2, -0.1, 0}}}}}}));
  REQUIRE(result.stretches.size() == 1);
  CHECK(result.stretches[0].kind == "slow");
  CHECK(result.stretches[0].speed < 0.08);
  for (const std::size_t i : {result.stretches[0].begin, result.stretches[0].end})
    CHECK(norm(cell.reference().pose("tool", result.path[i]).position - corner) < 0.03);
}

TEST_CASE("the tool reaches the tip of a path that turns back") {
  const ToolCell cell(timed(GENERATE("", "max_jerk = 50\nrate = 125")));
  const ReferenceArm arm = cell.reference();
  const Vector3 from = arm.pose("tool", pointing_down(0)).position;
  const Vector3 tip = from + Vector3{0, 0.2, 0};
  const Path path = solved(cell.solve({.start = pointing_down(0),
                                       .tool_speed = 0.1,
                                       .through = {{{{tip}, {from + Vector3{0.02, 0, 0}}}}}}))
                        .path;
  double nearest = 1;
  for (std::size_t i = 0; i < path.size(); ++i)
    nearest = std::min(nearest, norm(arm.pose("tool", path[i]).position - tip));
  CHECK(nearest < 1e-4);
}

TEST_CASE("a circular motion keeps to the arc through its via point") {
  ToolCell cell(timed());
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  Seam arc = round_seam(from - Vector3{0.1, 0, 0}, 0.1, 0, 401);
  arc.resize(301);
  host::Query query = to_pose(pointing_down(0), {arc.back().position});
  query.via = {arc[50].position};
  query.tool_speed = 0.05;
  const host::Result result = solved(cell.solve(query));
  CHECK(result.planner == "circular");
  CHECK(on_seam(cell, result, arc, 0).least_speed > 0.049);
  query.via->position = 0.5 * (from + arc.back().position);
  CHECK_THAT(cell.solve(query).message, Mentions("in line"));
}

TEST_CASE("a line takes a half turn whichever way the limits allow") {
  const ToolCell cell;
  for (const double spin : {-5.0, 5.0}) {
    State start = pointing_down(0);
    start.back() = spin;
    const auto pose = cell.reference().pose("tool", start);
    host::Query query =
        to_pose(start, {.quaternion = quaternion_of(rotation_of(pose.quaternion) *
                                                    Transform::turn({0, 0, 1}, std::numbers::pi))});
    query.linear = true;
    CHECK(solved(cell.solve(query)).path.back()[5] ==
          Approx(spin - std::copysign(std::numbers::pi, spin)).margin(1e-3));
  }
}

TEST_CASE("an arm of seven joints does not drift round a loop of lines") {
  const ToolCell cell("", seven_joint_robot());
  host::Pipeline pipeline = cell.pipeline();
  const Vector3 from = cell.reference().pose("tool", seven_down).position;
  State state = seven_down;
  State first_lap;
  for (int lap = 0; lap < 30; ++lap) {
    for (const Vector3& corner : {Vector3{-0.3, 0, 0}, {-0.3, 0.3, 0}, {0, 0.3, 0}, {0, 0, 0}}) {
      host::Query side = to_pose(state, {from + corner});
      side.linear = true;
      const Path path = solved(pipeline.plan(side)).path;
      state.assign(path.back().begin(), path.back().end());
    }
    if (lap == 0) first_lap = state;
  }
  for (std::size_t j = 0; j < state.size(); ++j) CHECK(std::abs(state[j] - first_lap[j]) < 0.02);
}

TEST_CASE("a line swings a spare joint to take the elbow past an obstacle") {
  const ToolCell open("", seven_joint_robot());
  host::Query line = to_pose(
      seven_down, {open.reference().pose("tool", seven_down).position + Vector3{0, 0.4, 0}});
  line.linear = true;
  const Vector3 elbow =
      open.reference().pose("fore", solved(open.solve(line)).path.back()).position;
  ToolCell cell(fmt::format("[[map.object]]\nsphere = 0.05\nposition = [{}]\n",
                            fmt::join(elbow + Vector3{0, 0.07, 0}, ", ")),
                seven_joint_robot());
  REQUIRE(cell.collides(solved(open.solve(line)).path));
  const host::Result result = solved(cell.solve(line));
  CHECK(!cell.collides(result.path));
  CHECK(cell.reference().most_off_line("tool", result.path).distance < 1e-3);
}

/// It goes straight to the end of a tool path.
struct Skipping : MotionGenerator {
  static void describe(Description& about) { about.name = "skipping"; }
  explicit Skipping(const Setup& /*setup*/) {}
  std::optional<MotionResult> generate(const MotionRequest& request, Context /*context*/) override {
    Path path;
    path.add(request.start);
    path.add(request.start);
    return MotionResult{path};
  }
};

TEST_CASE("the host refuses a motion that skips a closed tool path") {
  const ToolCell cell;
  const Vector3 from = cell.reference().pose("tool", pointing_down(0)).position;
  host::Query query = following(round_seam(from - Vector3{0.1, 0, 0}, 0.1, 0, 50), false);
  query.motion = "skipping";
  const host::Result result =
      host::Pipeline(cell.config().with_plugins(library_of<Skipping>())).plan(query);
  CHECK(result.status == Status::invalid_path);
}

TEST_CASE("a tool path's file is read as users save it") {
  const ToolCell cell(
      "[[map.object]]\nname = 'part'\nsphere = 0.01\nposition = [0.6, 0, 0.1]\n"
      "rpy = [0, 0, 1.5707963268]\n");
  const auto [text, unit] = GENERATE(table<std::string, std::string>(
      {{"0,0,0.2,0,0,1\n0.1,0,0.2,0,0,1\n", ""},
       {"Seam 1,,,\nrev B,,,\n1,0,0,200,0,0,1\n2,100,0,200,0,0,1\n", "mm"},
       {"\xef\xbb\xbfX [mm];Y [mm];Z [mm];I;J;K\r\n0;0;200,0;0;0;2\r\n100;0;200,0;0;0;2\r\n", ""},
       {"t,pose.position.x,pose.position.y,pose.position.z,qw,qx,qy,qz\n"
        "0,0,0,0.2,0,1,0,0\n1,0.1,0,0.2,0,1,0,0\n",
        ""},
       {"x_cm\ty_cm\tz_cm\troll (deg)\tpitch (deg)\tyaw (deg)\n0\t0\t20\t180\t0\t0\n"
        "10\t0\t20\t180\t0\t0\n",
        ""},
       {"x,y,z,roll (rad),pitch (rad),yaw "
        "(rad)\n0,0,0.2,3.14159265,0,6.2\n0.1,0,0.2,3.14159265,0,6.4\n",
        ""},
       {"tx,ty,tz,x,y,z\n1,0,0,0,0,0.2\n1,0,0,0.1,0,0.2\n", ""},
       {"10,0,0,0.2\n20,0.1,0,0.2\n", ""},
       {"0 0 0.2 3.14159265 0 0\n0.1 0 0.2 3.14159265 0 0\n", ""},
       {"0,0,0.2\n0.1,0,0.2\n", ""}}));
  cell.write("seam.csv", text);
  const host::Result result = solved(cell.solve(
      {.start = pointing_down(0),
       .through = {
           {.file = cell.file("seam.csv"), .unit = unit, .frame = "part", .approach = true}}}));
  CHECK(norm(result.tool->position - Vector3{0.6, 0.1, 0.3}) < 1e-4);
  CHECK(cell.reference().tilt({{0, 0, 1}, {0, 0, -1}, 0, "tool"}, result.path.back()) < 1e-3);
}

TEST_CASE("a faulty tool path is refused with its cause") {
  const ToolCell cell("[limits]\npath_points = 3\n");
  const auto [text, cause] = GENERATE(table<std::string, std::string>(
      {{"600,0,300\n600,100,300\n", "unit = \"mm\""},
       {"x,y,z\n0.6,0,0.3\n0.6,oops,0.3\n", "seam.csv:3: 'oops' in column 2"},
       {"x,y,z,rx,ry,rz\n0.6,0,0.3,3,0,0\n", "'rx'"},
       {"x,y,z,roll,pitch,yaw\n0.6,0,0.3,180,0,0\n", "degrees"},
       {"0.6,O,0.3\n0.6,0,0.3\n", "seam.csv:1: '0.6, O, 0.3'"},
       {"x_pos,y_pos,z_pos,qw,qx,qy,qz\n0.6,0,0.3,0,1,0,0\n", "neither a point nor titles"},
       {"x,y,z\n#REF!,0,0.3\n0.6,0,0.3\n", "'#REF!'"},
       {"x (m),y (mm),z\n0.6,0,0.3\n", "another in mm"},
       {"a_pos_x,a_pos_y,a_pos_z,b_pos_x\n0.6,0,0.3,1\n", "more than one"},
       {"x,y,z,nx,ny,mz\n0.6,0,0.3,0,0,1\n", "no 'nz'"},
       {"x_mm,y_mm,z_mm\n\"1,000\",0,300\n", "thousands"},
       {"0.6,0,0.3,0,0,1\n0.6,0,0.3,0,0,0\n0.6,0,0.3,0,0,1\n", "length 1"},
       {"0.6,0,0.3,1,2\n", "5 columns"},
       {"x,y,z\n", "no row"},
       {"0.6,0,0.3\n0.6,0,0.3\n0.6,0,0.3\n0.6,0,0.3\n", "limits.path_points"}}));
  cell.write("seam.csv", text);
  const host::Result result =
      cell.solve({.start = pointing_down(0), .through = {{.file = cell.file("seam.csv")}}});
  CHECK(result.status == Status::invalid_query);
  CHECK_THAT(result.message, Mentions(cause));
}

TEST_CASE("a tool path's file is found beside its query, and is not written over") {
  const ToolCell cell(timed());
  cell.write("seam.csv", "0.6,0,0.6\n");
  cell.write("seam.jsonl", R"({"start": [0, 0.4, 1.45, 0, 1.29, 0], "through": "seam.csv"})");
  const Outcome outcome =
      cell.run("plan", GENERATE(as<std::string>(), "", "--isolate ") +
                           "--queries seam.jsonl --json -o seam.csv -o page.html -o still.png");
  CHECK_THAT(outcome.out, Mentions(R"("planner": "follow")") && Mentions("solved"));
  CHECK(read_file(cell.file("seam.csv")) == "0.6,0,0.6\n");
}

}  // namespace
}  // namespace vernier::test
