// A timed arm whose jobs are rechecked by a separate judge.
#pragma once

#include "arm/gantry.hpp"
#include "arm/job_judge.hpp"

namespace vernier::test {

/// `keys` are more keys of `retime`.
inline std::string timed(const std::string& keys = "") {
  return "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'\nmax_acceleration = 4\n" +
         keys + "\n";
}

inline host::Query step_down_to(Vector3 position, bool linear = false, double blend = 0) {
  return {.goals = {host::PoseGoals{{position, tool_down}}}, .linear = linear, .blend = blend};
}

/// Plans a job, and requires that the judge finds no fault in it.
inline host::Result judged(const ToolCell& cell, const host::Query& job, double jerk = no_limit) {
  host::Result result = solved(cell.solve(job));
  const std::size_t count = result.joints.size();
  const JobCell described{cell.config(),
                          cell.file("robot.urdf"),
                          result.tool.value().link,
                          {State(count, 2), State(count, 4), State(count, jerk)}};
  const std::vector<std::string> faults = job_faults(described, job, result);
  CAPTURE(faults);
  REQUIRE(faults.empty());
  return result;
}

/// Returns the speed of the fastest joint at the end of a step.
inline double speed_at_end(const host::Result& result, std::size_t step) {
  const Path& path = result.path;
  double fastest = 0;
  for (std::size_t j = 0; j < path.dimension; ++j)
    fastest =
        std::max(fastest, std::abs(path.velocities[result.steps[step].end * path.dimension + j]));
  return fastest;
}

}  // namespace vernier::test
