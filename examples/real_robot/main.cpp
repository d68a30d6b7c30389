// Steers a robot to a goal with nothing but its pose and its laser scans.
//
//   real_robot robot.toml
#include <iostream>
#include <vernier/host/pipeline.hpp>

#include "robot.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: real_robot CONFIG\n";
    return 2;
  }
  const vernier::Point goal{7, 0};
  Robot robot;
  vernier::host::Navigation navigation(vernier::host::Config::load(argv[1]));

  navigation.begin(goal);
  bool arrived = false;
  while (!arrived) {
    const auto waypoint = navigation.step(robot.scan());
    if (!waypoint) break;
    robot.drive_to(*waypoint);
    std::cout << waypoint->x << ' ' << waypoint->y << '\n';
    arrived = vernier::Point{waypoint->x, waypoint->y} == goal;
  }
  navigation.end();

  std::cout << (arrived ? "arrived\n" : "the goal cannot be reached\n");
  return arrived ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
