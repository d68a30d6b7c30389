// Problems for robots with more joints than MotionBenchMaker's.
#pragma once

#include "arm/problems.hpp"

namespace vernier::test {

/// The Panda on a lift has 8 joints. Two Pandas side by side have 14, and so has the snake, which
/// is one chain of cylinders.
enum class RackRobot { lift, two_arms, snake };

/// Returns one problem for each seed from `first` to `last`. Each has a rack of shelves with goods
/// on them, and every hand moves from one shelf to another.
std::vector<ArmProblem> rack_problems(RackRobot robot, int first, int last);

}  // namespace vernier::test
