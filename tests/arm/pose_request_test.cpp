// MoveIt requests with position and orientation constraints.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <regex>

#include "arm/tool_cell.hpp"
#include "query/moveit_request.hpp"
#include "query/serialisation.hpp"

namespace vernier::test {
namespace {

std::string start_at(const State& state) {
  return fmt::format(
      "start_state: {{joint_state: {{name: [j1, j2, j3, j4, j5, j6], position: [{}]}}}}\n",
      fmt::join(state, ", "));
}

std::string position_at(const Vector3& centre, const std::string& frame = "base",
                        const std::string& primitive = "type: 2, dimensions: [0.0001]",
                        const std::string& offset = "x: 0, y: 0, z: 0") {
  return fmt::format(
      "position_constraints: [{{header: {{frame_id: '{}'}}, link_name: tool, target_point_offset: "
      "{{{}}}, "
      "constraint_region: {{primitives: [{{{}}}], primitive_poses: [{{position: {{x: {}, y: {}, z: "
      "{}}}, "
      "orientation: {{x: 0, y: 0, z: 0, w: 1}}}}], meshes: [], mesh_poses: []}}, weight: 1}}]",
      frame, offset, primitive, centre[0], centre[1], centre[2]);
}

std::string downwards(const Vector3& tolerances = {0.001, 0.001, 0.001}, int parameterization = 0,
                      const std::string& frame = "base") {
  return fmt::format(
      "orientation_constraints: [{{header: {{frame_id: '{}'}}, link_name: tool, orientation: {{x: "
      "0, y: 1, z: 0, w: 0}}, "
      "absolute_x_axis_tolerance: {}, absolute_y_axis_tolerance: {}, absolute_z_axis_tolerance: "
      "{}, "
      "parameterization: {}, weight: 1}}]",
      frame, tolerances[0], tolerances[1], tolerances[2], parameterization);
}

std::string goal_of(const std::string& constraints) {
  return start_at(pointing_down(-1)) + "goal_constraints: [{" + constraints + "}]\n";
}

bool is_within(const Vector3& turn, const Vector3& most) {
  return std::ranges::equal(turn, most, [](double a, double b) { return std::abs(a) <= b + 1e-9; });
}

}  // namespace

TEST_CASE("a request's pose goal is met in the frame that it names") {
  const ToolCell cell("[map]\nfile = 'scene.yaml'");
  // The shelf is turned a quarter turn about z.
  cell.write(
      "scene.yaml",
      "world: {collision_objects: [{id: shelf, header: {frame_id: base}, "
      "pose: {position: [0.5, 0.2, 0], orientation: [0, 0, 0.70710678, 0.70710678]}, "
      "primitives: [{type: 2, dimensions: [0.01]}], primitive_poses: [{position: [0, 0, 0]}]}]}");
  const ReferenceArm reference = cell.reference();
  for (const char* frame : {"base", "world", "/base", ""}) {
    const host::Result result =
        solved(cell.answer(goal_of(position_at({0.4, 0.2, 0.5}, frame) + ", " + downwards())));
    CHECK(meets(reference, {"tool", {0.4, 0.2, 0.5}, tool_down}, result.path.back()));
  }
  const std::string on_shelf = goal_of(position_at({0.1, 0, 0.4}, "shelf") + ", " +
                                       downwards({0.001, 0.001, 0.001}, 0, "shelf"));
  const host::LinkPose above_shelf{"tool", {0.5, 0.3, 0.4}, {-1, 1, 0, 0}};
  CHECK(meets(reference, above_shelf, solved(cell.answer(on_shelf)).path.back()));
  const Outcome isolated = cell.run("plan", "--queries request.yaml --isolate --json");
  CHECK(meets(reference, above_shelf, solved(host::result_from_json(isolated.out)).path.back()));

  CHECK_THAT(cell.answer(goal_of(position_at({0, 0, 0.1}, "hand"))).message,
             Mentions("moves with the robot"));
  CHECK_THAT(cell.answer(goal_of(position_at({0, 0, 0.1}, "moon"))).message,
             Mentions("frame 'moon'"));
}

TEST_CASE("a request's goal may be a point beyond the link, or anywhere in a box") {
  const ToolCell cell(pillar);
  const std::string offset =
      position_at({0.4, 0.4, 0.3}, "base", "type: 2, dimensions: [0.0001]", "x: 0, y: 0, z: 0.2");
  CHECK(meets(cell.reference(), {"tool", {0.4, 0.4, 0.5}, tool_down},
              solved(cell.answer(goal_of(offset + ", " + downwards()))).path.back()));

  // All of the box that is near the start, and its centre, are inside the pillar or out of reach.
  const std::string box =
      position_at({0.7, 0.1, 0.6}, "base", "type: 1, dimensions: [0.002, 0.26, 0.002]");
  const auto [x, y, z] =
      cell.reference()
          .pose("tool", solved(cell.answer(goal_of(box + ", " + downwards()))).path.back())
          .position;
  CHECK(is_within({x - 0.7, y - 0.1, z - 0.6}, {0.001, 0.13, 0.001}));
}

TEST_CASE("a path may use the corners of a box and the rim of a cylinder") {
  const ToolCell cell;
  const std::string primitive =
      GENERATE("type: 1, dimensions: [0.4, 0.4, 0.4]", "type: 3, dimensions: [0.4, 0.27]");
  const auto to = [&](const Vector3& goal) {
    return cell.answer(start_at(pointing_down(0)) + "goal_constraints: [{" + position_at(goal) +
                       "}]\npath_constraints: {" + position_at({0.6, 0, 0.5}, "base", primitive) +
                       "}");
  };
  const ReferenceArm reference = cell.reference();
  for (const State& state : dense_states(solved(to({0.42, 0.18, 0.32})).path, 0.02)) {
    const auto [x, y, z] = reference.pose("tool", state).position;
    CHECK(std::abs(z - 0.5) <= 0.2);
    CHECK((primitive[6] == '1' ? is_within({x - 0.6, y, 0}, {0.2, 0.2, 0})
                               : std::hypot(x - 0.6, y) <= 0.27));
  }
  CHECK(to({0.39, 0.19, 0.5}).status == Status::invalid_goal);
}

TEST_CASE("a request may have several goals, of both kinds") {
  const ToolCell cell;
  const host::Result result = solved(
      cell.answer(start_at(pointing_down(0)) + "goal_constraints: [{" + position_at({3, 0, 0}) +
                  "}, {joint_constraints: [{joint_name: j1, position: 1}]}, {joint_constraints: "
                  "[{joint_name: j2, position: 3}]}]"));
  CHECK(result.goal_index == 1U);
  CHECK(std::ranges::equal(result.path.back(), pointing_down(1)));
}

TEST_CASE("an orientation path constraint holds as MoveIt measures it") {
  const ToolCell cell(pillar + "[[stage]]\nplugin = 'shortcut'");
  const Vector3 most =
      GENERATE(Vector3{0.1, 0.1, 3.14}, Vector3{0.1, 0.2, 6.28}, Vector3{0.2, 0.2, 0.2});
  const int parameterization = GENERATE(0, 1);
  State start = pointing_down(-1);
  start[5] = -1;
  const Path path =
      solved(cell.answer(start_at(start) + "goal_constraints: [{" + position_at({0.4, 0.5, 0.5}) +
                         "}]\npath_constraints: {" + downwards(most, parameterization) + "}"))
          .path;
  const ReferenceArm reference = cell.reference();
  CHECK(std::ranges::all_of(dense_states(path, 0.005), [&](const State& state) {
    return is_within(reference.relative_turn({"tool", {}, tool_down}, state, parameterization == 0),
                     most);
  }));
}

TEST_CASE("the region of an orientation constraint lies inside its tolerances") {
  const ToolCell cell;
  const ReferenceArm reference = cell.reference();
  const Space space = cell.space();
  std::mt19937 random(1);
  const std::array choices{0.2, 0.5, 1.0, 1.4, 3.2};
  int inside = 0;
  for (int i = 0; i < 60; ++i) {
    const Vector3 most{choices[random() % 5], choices[random() % 4], choices[random() % 5]};
    const PoseRegion region =
        cell.request(goal_of(downwards(most, i % 2))).request->goal_regions[0][0].region;
    for (int k = 0; k < 200; ++k) {
      const State state =
          interpolate(pointing_down(0), random_state(space, random), k % 2 == 0 ? 0.1 : 0.4);
      if (!region.contains(rotation_of(reference.pose("tool", state).quaternion))) continue;
      ++inside;
      CAPTURE(most, i % 2);
      CHECK(is_within(reference.relative_turn({"tool", {}, tool_down}, state, i % 2 == 0), most));
    }
  }
  CHECK(inside > 2000);
}

TEST_CASE("Pilz's LIN is a linear motion, and max_cartesian_speed the tool's speed") {
  const ToolCell cell("[[stage]]\nplugin = 'retime'");
  const Path path = solved(cell.answer(goal_of(position_at({0.4, -0.2, 0.5})) +
                                       "planner_id: LIN\nmax_cartesian_speed: 0.01"))
                        .path;
  const ReferenceArm reference = cell.reference();
  CHECK(reference.most_off_line("tool", path).distance <= 1e-3);
  CHECK(path.times.back() >=
        reference.error(reference.pose("tool", path.front()), path.back()).distance / 0.01);
}

TEST_CASE("a constraint that cannot be honoured is refused, and an unknown field reported") {
  const ToolCell cell;
  const std::string pose = position_at({0.4, 0, 0.5}) + ", " + downwards();
  const auto edited = [&](const char* from, const char* to) {
    return goal_of(std::regex_replace(pose, std::regex(from), to));
  };
  CHECK_THROWS_WITH(cell.request(edited("y: 1, z: 0, w: 0", "y: 0, z: 0, w: 0")),
                    Mentions("quaternion is zero"));
  CHECK_THROWS_WITH(cell.request(edited("type: 2", "type: 4")),
                    Mentions("a box, a sphere or a cylinder"));
  CHECK_THROWS_WITH(
      cell.request(goal_of(pose + ", joint_constraints: [{joint_name: j1, position: 0}]")),
      Mentions("both"));
  CHECK_THROWS_WITH(cell.request(goal_of(pose + ", visibility_constraints: [{}]")),
                    Mentions("visibility"));
  CHECK_THAT(cell.answer(edited("link_name: tool", "link_name: claw")).message,
             Mentions("no link 'claw'"));
  CHECK_THAT(
      cell.answer(goal_of(pose) + "path_constraints: {" + downwards({0, 0, 0}) + "}").message,
      Mentions("no room"));

  for (std::size_t at = pose.find('{'); at != std::string::npos; at = pose.find('{', at + 1)) {
    const host::Query query =
        cell.request(goal_of(std::string(pose).insert(at + 1, "stranger: 1, ")));
    REQUIRE(query.request->warnings.size() == 1);
    CHECK_THAT(query.request->warnings[0], Mentions("'stranger'"));
  }
}

}  // namespace vernier::test
