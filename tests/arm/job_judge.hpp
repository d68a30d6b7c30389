// Rechecks a solved job with separate kinematics, plain FCL and a model of the controller.
#pragma once

#include <string>
#include <vector>

#include "support/controller.hpp"
#include "support/support.hpp"

namespace vernier::test {

/// A JobCell describes the robot and the scene as they are before a job.
struct JobCell {
  /// The judge takes only shapes and allowed pairs from the config.
  host::Config config;
  /// This is the path of the robot's URDF file.
  std::string urdf;
  std::string tool;
  Controller::Limits limits;
};

/// Returns a sentence for each fault in the trajectory of a solved job. The rules are:
///
/// - The played cubics keep to the rate limits, and begin at the job's start.
/// - A step ends at rest on its goal. If it has a blend, and the next step has no change or hold,
///   it need only end within the blend.
/// - Outside blend zones, a linear step stays within 1 mm and 0.01 rad of its line.
/// - Nothing collides. An object shrinks by 1 mm on each side when it is first attached, so that it
///   may rest on a surface.
///
/// Throws std::invalid_argument for what it cannot judge: a diff, a goal for several links or for
/// another link than the tool, a `free_axis`, or a carried mesh.
std::vector<std::string> job_faults(const JobCell& cell, const host::Query& job,
                                    const host::Result& result);

}  // namespace vernier::test
