// Makes a job's result from the legs that were chosen for it.
#pragma once

#include "job/job_call.hpp"
#include "job/moving_start.hpp"

namespace vernier::host {

/// Goes through the job once more, making each step's changes with the robot exactly where it then
/// is. It checks each leg in that scene, blends the legs, and joins them. The world is left as it
/// is after the job. Throws StepError.
void assemble(std::vector<PlannedLeg> legs, JobCall& job, const State& start, MovingStart* moving,
              CallContext& call, Result& result);

}  // namespace vernier::host
