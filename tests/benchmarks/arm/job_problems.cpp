#include "job_problems.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>
#include <stdexcept>

#include "experiments.hpp"

namespace vernier::test {
namespace {

using host::SceneChange;
using std::numbers::pi;

std::string box_table(const std::string& name, const Vector3& size, const Vector3& position) {
  return fmt::format("[[map.object]]\nname = '{}'\nbox = [{}]\nposition = [{}]\n", name,
                     fmt::join(size, ", "), fmt::join(position, ", "));
}

/// A Spot is a place on the floor for the box.
struct Spot {
  double x = 0;
  double y = 0;
  double yaw = 0;
};

Spot spot_at(const JobRobot& robot, double bearing, std::mt19937& random) {
  const double distance = between(robot.nearest, robot.farthest, random);
  return {distance * std::cos(bearing), distance * std::sin(bearing), between(-pi, pi, random)};
}

/// A camera sticks out on one side of the hand, so the two grasps need room in different places.
std::string camera(const JobRobot& robot) {
  const double r = robot.hand_radius;
  return (robot.points_along_x ? box_table("camera", {r / 4, r / 2, r}, {-r / 8, 0, r})
                               : box_table("camera", {r, r / 2, r / 4}, {r, 0, -r / 8})) +
         fmt::format("attach = '{}'\n", robot.tool);
}

/// Two posts stand near each spot, where the wrist may meet them on its way down. One tall post
/// stands between the spots.
std::string posts(const JobRobot& robot, const std::array<Spot, 2>& spots, std::mt19937& random) {
  const double r = robot.hand_radius;
  std::string tables;
  const auto add = [&](int number, double x, double y, double height) {
    tables += box_table(fmt::format("post {}", number), {r / 2, r / 2, height}, {x, y, height / 2});
  };
  for (int i = 0; i < 4; ++i) {
    const double bearing = between(-pi, pi, random);
    const double distance = r * between(1.3, 2.7, random);
    add(i, spots[i / 2].x + distance * std::cos(bearing),
        spots[i / 2].y + distance * std::sin(bearing),
        robot.grasp_height + between(0, 0.13, random));
  }
  const double middle =
      (std::atan2(spots[0].y, spots[0].x) + std::atan2(spots[1].y, spots[1].x)) / 2;
  const double distance = between(robot.nearest, robot.farthest, random);
  add(4, distance * std::cos(middle), distance * std::sin(middle),
      robot.grasp_height + between(0.1, 0.3, random));
  return tables;
}

/// Appends the free motion to above a spot, the line down, and the line up. The lines give only
/// positions, so they keep whichever grasp was chosen.
void add_visit(const JobRobot& robot, const Spot& spot, double lift, int grasps, host::Query& job) {
  const Vector3 above{spot.x, spot.y, robot.grasp_height + lift};
  host::Query approach;
  for (int i = 0; i < grasps; ++i)
    approach.goals.emplace_back(robot.pointing_down(above, spot.yaw + i * pi));
  job.steps.push_back(approach);
  for (const Vector3& position : {Vector3{spot.x, spot.y, robot.grasp_height}, above})
    job.steps.push_back({.goals = {host::PoseGoals{{position}}}, .linear = true});
}

bool can_grasp(const JobRobot& robot, const Spot& spot, int grasps, host::Pipeline& pipeline) {
  for (int i = 0; i < grasps; ++i) {
    const auto pose = robot.pointing_down({spot.x, spot.y, robot.grasp_height}, spot.yaw + i * pi);
    for (const State& state : pipeline.inverse_kinematics(pose, robot.home, 8)) {
      if (is_free(pipeline, state)) return true;
    }
  }
  return false;
}

}  // namespace

JobRobot::JobRobot(const std::string& name) : tool("tool0"), base("base_link") {
  if (name == "ur10e") {
    urdf = real_urdf(name);
    table = fmt::format("[robot]\nurdf = '{}'\n", urdf);
    base = "base_link_inertia";
    home = {0, -1.6, 1.6, -1.57, -1.57, 0};
    acceleration = {5, 5, 8, 12, 12, 12};
    nearest = 0.55;
    farthest = 1.05;
    box = {0.12, 0.08, 0.1};
    grasp_height = 0.102;
    hand_radius = 0.14;
  } else if (name == "panda") {
    // MoveIt's model is the one whose fingers move.
    urdf = data_file("robots/moveit_resources/panda_description/urdf/panda.urdf");
    table = fmt::format(
        "[robot]\nurdf = '{}'\nsrdf = '{}'\ngroup = 'panda_arm'\n"
        "hold = {{ panda_finger_joint1 = 0.04 }}\n",
        urdf, data_file("robots/moveit_resources/panda_moveit_config/config/panda.srdf"));
    tool = "panda_hand";
    base = "panda_link0";
    has_fingers = true;
    home = {0, -0.785, 0, -2.356, 0, 1.571, 0.785};
    acceleration = {3.75, 1.875, 2.5, 3.125, 3.75, 5, 5};
    nearest = 0.35;
    farthest = 0.7;
    box = {0.05, 0.04, 0.08};
    grasp_height = 0.16;
    hand_radius = 0.1;
  } else {
    urdf = real_urdf(name);
    table = real_robot(name);
    points_along_x = true;
    home = {0, 0, 0.3, 0, 1.27, 0};
    acceleration = {5, 5, 5, 12, 12, 18};
    nearest = 1.3;
    farthest = 1.9;
    box = {0.25, 0.2, 0.4};
    grasp_height = 0.402;
    hand_radius = 0.2;
  }
  table += fmt::format("tool = '{}'\n", tool);
  space = Plugins(cell("").config).robot().find<Robot>()->space();
}

JobCell JobRobot::cell(const std::string& objects, const std::string& between,
                       const std::string& timing) const {
  const std::string text = fmt::format(
      "{}[planner]\nplugin = 'lazy_grid'\ntime_limit = 5\n[[stage]]\nplugin = 'shortcut'\n"
      "{}\n[[stage]]\nplugin = 'retime'\nmax_acceleration = [{}]\n{}\n[map.allow]\nfloor = "
      "['{}']\n{}{}",
      table, between, fmt::join(acceleration, ", "), timing, base,
      box_table("floor", {6, 6, 0.1}, {0, 0, -0.05}), objects);
  State velocity;
  for (const Joint& joint : space.joints) velocity.push_back(joint.max_velocity);
  return {host::Config::parse(text), urdf, tool,
          Controller::Limits{velocity, acceleration, State(home.size(), no_limit)}};
}

host::PoseGoals JobRobot::pointing_down(const Vector3& position, double yaw) const {
  const double c = std::cos(yaw / 2);
  const double s = std::sin(yaw / 2);
  const double h = 1 / std::numbers::sqrt2;
  return {{position, points_along_x ? host::Quaternion{-s * h, c * h, s * h, c * h}
                                    : host::Quaternion{c, s, 0, 0}}};
}

LowCarry carry_between_posts(const JobRobot& robot, int seed, double mass, double room) {
  std::mt19937 random(seed);
  for (;;) {
    const double middle = between(-0.8, 0.8, random);
    const double half_sweep = between(0.5, 1.4, random);
    const std::array spots{spot_at(robot, middle - half_sweep, random),
                           spot_at(robot, middle + half_sweep, random)};
    const auto [width, depth, height] = robot.box;
    const double out = robot.grasp_height - height / 2;
    LowCarry carry{(robot.points_along_x ? box_table("box", {height, depth, width}, {out, 0, 0})
                                         : box_table("box", robot.box, {0, 0, out})) +
                       fmt::format("attach = '{}'\nmass = {}\n", robot.tool, mass) +
                       posts(robot, spots, random),
                   {}};
    const double bearing = middle + between(-0.3, 0.3, random);
    const double reach = (robot.nearest + robot.farthest) / 2;
    const double tall = between(0.15, 0.4, random) * reach;
    carry.objects +=
        box_table("wall", {0.7 * reach, 0.02, tall},
                  {1.1 * reach * std::cos(bearing), 1.1 * reach * std::sin(bearing), tall / 2}) +
        fmt::format("rpy = [0, 0, {}]\n", bearing);
    host::Pipeline pipeline(robot.cell(carry.objects).config, ignore_warning);
    std::vector<State> ends;
    for (const Spot& spot : spots) {
      const Vector3 above{spot.x, spot.y, robot.grasp_height + between(0.04, 0.15, random)};
      State near = robot.home;
      near[0] = std::atan2(spot.y, spot.x);
      for (const State& state :
           pipeline.inverse_kinematics(robot.pointing_down(above, spot.yaw), near)) {
        // The solver may have turned the arm over its own back.
        if (std::abs(state[0] - near[0]) < 1 && std::abs(state[1] - near[1]) < 2 &&
            is_free(pipeline, state) &&
            pipeline.nearest_pairs({state.data(), 1, state.size()}, {room}).empty())
          ends.push_back(state);
      }
    }
    if (ends.size() < 2) continue;
    carry.query = {ends[seed % 2], ends[1 - seed % 2]};
    return carry;
  }
}

PickAndPlace pick_and_place(const JobRobot& robot, int seed) {
  std::mt19937 random(seed);
  const int grasps = seed % 2 == 0 ? 2 : 1;
  for (int tries = 0; tries < 1000; ++tries) {
    const double middle = between(-0.8, 0.8, random);
    const double half_sweep = between(0.5, 1.4, random) * (random() % 2 == 0 ? 1 : -1);
    const std::array spots{spot_at(robot, middle - half_sweep, random),
                           spot_at(robot, middle + half_sweep, random)};
    const std::string box =
        box_table("box", robot.box, {spots[0].x, spots[0].y, robot.box[2] / 2}) +
        fmt::format("rpy = [0, 0, {}]\n", spots[0].yaw);
    const JobCell cell = robot.cell(box + camera(robot) + posts(robot, spots, random));
    State start = robot.home;
    for (double& value : start) value += between(-0.3, 0.3, random);
    host::Pipeline pipeline(cell.config, ignore_warning);
    if (!is_free(pipeline, start) || !can_grasp(robot, spots[0], grasps, pipeline) ||
        !can_grasp(robot, spots[1], grasps, pipeline))
      continue;

    host::Query job{.start = start};
    for (const Spot& spot : spots) add_visit(robot, spot, between(0.15, 0.2, random), grasps, job);
    std::vector<std::string> touch;
    if (robot.has_fingers) {
      touch = {"panda_leftfinger", "panda_rightfinger"};
      job.steps[2].hold = {{"panda_finger_joint1", robot.box[1] / 2}};
      job.steps[5].hold = {{"panda_finger_joint1", 0.04}};
    }
    job.steps[2].scene_changes = {SceneChange::attach("box", "", touch)};
    job.steps[5].scene_changes = {SceneChange::detach("box")};
    return {cell, job};
  }
  throw std::runtime_error("no cell leaves room for a grasp");
}

host::Result plan_singly(host::Pipeline& pipeline, const host::Query& job) {
  host::Result whole;
  Path& path = whole.path;
  for (host::Query step : job.steps) {
    step.blend = 0;
    if (path.empty()) step.start = job.start;
    host::Result result = pipeline.plan(step);
    if (!result.solved()) {
      result.failed_step = whole.steps.size();
      return result;
    }
    const Path& part = result.path;
    const double begin = path.empty() ? 0 : path.times.back();
    for (std::size_t i = path.empty() ? 0 : 1; i < part.size(); ++i) {
      path.add(part[i]);
      path.times.push_back(begin + part.times[i]);
      for (std::size_t j = 0; j < part.dimension; ++j)
        path.velocities.push_back(part.velocities[i * part.dimension + j]);
    }
    whole.joints = result.joints;
    whole.steps.emplace_back().end = path.size() - 1;
    whole.steps.back().goal_index = result.goal_index;
  }
  return whole;
}

bool is_free(host::Pipeline& pipeline, const State& state) {
  bool answer = false;
  pipeline.ask_checker(
      [&](const Checker& checker, Context context) { answer = checker.is_free(state, context); });
  return answer;
}

}  // namespace vernier::test
