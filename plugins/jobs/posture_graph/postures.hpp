// The states in which a free step may end, sampled coarsely at first and more finely on demand.
#pragma once

#include <vernier/job.hpp>
#include <vernier/kinematics.hpp>

namespace vernier::posture_graph {

/// Sampling has this many levels of detail.
inline constexpr int level_count = 3;

/// A Posture is one way to meet a goal.
struct Posture {
  std::size_t goal = 0;
  /// These states differ only by whole turns of the joints.
  std::vector<State> turns{};
};

/// Adds the postures of one more level of detail, whether or not they collide. `starts` lists some
/// states that the step may start in, the likeliest first.
void add_postures(const MotionRequest& request, const Arm& arm, std::span<const State> starts,
                  int level, std::vector<Posture>& postures, Context context);

}  // namespace vernier::posture_graph
