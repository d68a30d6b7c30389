// Real tool paths, a loop that is repeated, and how a path's time and memory grow with its points.
#include <fmt/format.h>

#include "arm/seam_judge.hpp"
#include "experiments.hpp"
#include "job_problems.hpp"

namespace vernier::test {
namespace {

/// Returns a pipeline for a robot with nothing round it, not even a floor.
host::Pipeline in_the_open(const JobRobot& robot) {
  return host::Pipeline(
      robot.cell("").config.with("map.object.0.position=[0, 0, -9]").with("planner.time_limit=60"),
      ignore_warning);
}

void follow_file(const JobRobot& robot, const std::string& name, host::ToolPath path) {
  path.file = data_file("tool_paths/" + name);
  path.approach = true;
  path.breaks = 9;
  host::Pipeline pipeline = in_the_open(robot);
  host::Result result;
  const double seconds = seconds_of(
      [&] { result = pipeline.plan({.start = robot.home, .tool_speed = 0.05, .through = path}); });
  const auto count = [&](const char* kind) {
    return std::ranges::count(result.stretches, kind, &host::Stretch::kind);
  };
  fmt::print("{} for '{}': {} in {:.0f} ms, {} breaks, {} slow stretches {}\n", name, robot.tool,
             host::to_string(result.status), 1e3 * seconds, count("break"), count("slow"),
             result.message);
}

/// Prints how far any joint ends a lap from where it ended the first.
void draw_squares(const JobRobot& robot) {
  host::Pipeline pipeline = in_the_open(robot);
  const Vector3 from = pipeline.forward_kinematics(robot.home).position;
  State state = robot.home;
  State first_lap;
  double drift = 0;
  for (int lap = 0; lap < 100; ++lap) {
    for (const Vector3& corner : {Vector3{0.2, 0, 0}, {0.2, 0.2, 0}, {0, 0.2, 0}, {0, 0, 0}}) {
      const host::Result side = pipeline.plan(
          {.start = state, .goals = {host::PoseGoals{{from + corner}}}, .linear = true});
      if (!side.solved()) return fmt::print("lap {} of a square: {}\n", lap + 1, side.message);
      state.assign(side.path.back().begin(), side.path.back().end());
    }
    if (lap == 0) first_lap = state;
    for (std::size_t j = 0; j < state.size(); ++j)
      drift = std::max(drift, std::abs(state[j] - first_lap[j]));
  }
  fmt::print("100 laps of a square: a joint drifts by at most {:.4f} rad\n", drift);
}

/// Follows a spiral whose points are 2 mm apart. Returns the seconds and the KiB that it takes.
std::pair<double, double> follow_spiral(const JobRobot& robot, int points) {
  Seam seam;
  double bearing = 0;
  for (int i = 0; i < points; ++i) {
    const double radius = 0.1 + 2e-4 * bearing;
    seam.push_back(
        {{0.7 + radius * std::cos(bearing), radius * std::sin(bearing), 0.3}, {0, 0, -1}});
    bearing += 0.002 / radius;
  }
  host::Query query{.start = robot.home, .tool_speed = 0.05, .through = tool_path_of(seam)};
  query.through->approach = true;
  host::Pipeline pipeline = in_the_open(robot);
  host::Result result;
  double seconds = 0;
  const double kib =
      peak_growth_kib([&] { seconds = seconds_of([&] { result = pipeline.plan(query); }); });
  fmt::print("{} points: {} in {:.0f} ms and {:.0f} KiB {}\n", points,
             host::to_string(result.status), 1e3 * seconds, kib, result.message);
  return {seconds, kib};
}

}  // namespace

void follow_tool_paths(const Scope& scope) {
  if (scope.job_robots.empty()) return;
  const JobRobot panda("panda");
  const JobRobot ur10e("ur10e");
  const auto [few_seconds, few_kib] = follow_spiral(ur10e, 2000);
  const auto [many_seconds, many_kib] = follow_spiral(ur10e, 20000);
  fmt::print("ten times the points take {:.1f} times the time and {:.1f} times the memory\n",
             many_seconds / few_seconds, many_kib / few_kib);
  follow_file(panda, "iklink_panda.csv", {});
  // The part stands in front of the robot, turned so that the first normal points up.
  const host::Quaternion upright{std::sqrt(0.5), 0, 0, std::sqrt(0.5)};
  for (const JobRobot* robot : {&ur10e, &panda}) {
    follow_file(*robot, "puzzle_bent.csv",
                {.unit = "mm", .position = Vector3{0.5, 0, 0.3}, .quaternion = upright});
  }
  draw_squares(panda);
}

}  // namespace vernier::test
