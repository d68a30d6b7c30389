// The arm problems that tests and benchmarks share.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "support/support.hpp"

namespace vernier::test {

struct ArmProblem {
  std::string name;
  /// With the map, the robot and `lazy_grid`.
  host::Config config;
  host::Query query;
  /// For MotionBenchMaker's problems: the text of the config, which ends within [planner].
  std::string toml{};
};

/// The [robot] table of "panda", "ur5" or "irb4400", in the data folder.
std::string real_robot(const std::string& name);
std::string real_urdf(const std::string& name);

std::vector<std::string> joint_names(const Space& space);
/// Uniform within the limits.
State random_state(const Space& space, std::mt19937& random);

/// MotionBenchMaker's problems `first` to `last`, of 1 to 50, in each of its seven families.
std::vector<ArmProblem> mbm_problems(const std::string& robot, int first, int last);

/// Eight moves in the cell of configs/press_brake.toml, for its own arm or for the real IRB 4400.
/// As in Bohlin's experiment, the sheet is carried throughout.
std::vector<ArmProblem> press_brake_problems(bool real_arm);

/// The Panda reaching into the furniture of MotionBenchMaker's two mesh scenes.
std::vector<ArmProblem> mesh_scene_problems();

/// Random states, each blocked one followed by a bisection that closes in on a contact.
Path probing_states(const Plugins& plugins, std::size_t count, unsigned seed);

/// Whether each state is free, asked in batches.
std::vector<bool> free_states(const Checker& checker, States states);

/// The values of an endpoint, in the order of the joints.
State state_of(const host::Endpoint& end, const Space& space);

}  // namespace vernier::test
