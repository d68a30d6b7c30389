// Finds the quickest way through a job's graph of postures, planning as few of its edges as it can.
//
// The search is lazy, as in Bohlin and Kavraki's Lazy PRM. It finds the shortest path by the edges'
// estimates, plans that path's legs, and repeats until the shortest path is wholly planned. If no
// path is left, it samples the postures more finely.
//
// A long job is searched through a window that slides along it, so the work grows in proportion to
// the number of steps. The window grows backwards only when nothing in it gets through.
#pragma once

#include <vernier/job.hpp>

namespace vernier::posture_graph {

struct Options {
  /// This many postures are compared for each step.
  std::size_t width;
  /// A window holds this many free steps.
  std::size_t look_ahead;
};

/// Works as JobPlanner::plan_job does.
std::optional<std::vector<std::size_t>> search(Job& job, StateView start, const Options& options,
                                               Context context);

}  // namespace vernier::posture_graph
