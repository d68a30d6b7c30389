// The baseline for jobs: a search over every posture, made of single queries.
#pragma once

#include "job_problems.hpp"

namespace vernier::test {

struct ExhaustiveResult {
  /// This is the least cycle time found, in seconds. It is infinite if the job was not solved.
  double cycle_time = no_limit;
  /// This is true if time ran out before every faster choice had been tried.
  bool is_cut_short = false;
};

/// Tries each posture at the pick with each posture at the place, whole turns included.
ExhaustiveResult search_exhaustively(const JobRobot& robot, const PickAndPlace& problem);

}  // namespace vernier::test
