#include "jobs/posture_graph/postures.hpp"

#include <algorithm>
#include <numbers>

#include "lib/kinematics/pose_sampler.hpp"
#include "lib/kinematics/travel.hpp"

namespace vernier::posture_graph {
namespace {

/// Each level's headings lie between those of the levels before.
void add_headings(std::size_t goal, const State& first, int level, std::vector<Posture>& postures) {
  const int count = 16 << level;
  for (int i = level == 0 ? 0 : 1; i < count; i += level == 0 ? 1 : 2)
    postures.push_back({goal, {{first[0], first[1], first[2] + 2 * std::numbers::pi * i / count}}});
}

void add_solutions(const MotionRequest& request, std::size_t goal, const Arm& arm,
                   std::span<const State> starts, int level, std::vector<Posture>& postures,
                   Context context) {
  constexpr std::array<std::size_t, level_count> all_guesses{96, 400, 2000};
  constexpr std::array<std::size_t, level_count> most_guesses{32, 160, 1000};
  // With a joint to spare there is a continuum of postures, of which more must be seen at once.
  const bool is_redundant = arm.joints_moving(request.goals[goal].poses[0].link).size() > 6;
  const std::size_t guesses = std::clamp(all_guesses[level] / request.goals.size(),
                                         most_guesses[level] / 8, most_guesses[level]) *
                              (is_redundant && level == 0 ? 3 : 1);
  const auto solver = request.host.find<IkSolver>();
  for (std::size_t i = 0; i < starts.size(); ++i) {
    // A sampler's first guess is its start, and only the first sampler goes on from there.
    kinematics::PoseSampler sampler(
        arm, *solver, request.goals[goal].poses, starts[i],
        (context.seed() * request.goals.size() + goal) * level_count + level);
    for (const PoseRegion& kept : request.kept) sampler.aim_within(kept);
    for (const Posture& known : postures) {
      if (known.goal == goal) sampler.keep(known.turns.front());
    }
    for (std::size_t guess = 0; guess < (i == 0 ? guesses : 1); ++guess) {
      context.throw_if_stopped();
      for (const State& state : sampler.draw(context)) {
        sampler.keep(state);
        postures.push_back({goal, kinematics::whole_turns_of(arm, state, starts[i])});
      }
    }
  }
}

}  // namespace

void add_postures(const MotionRequest& request, const Arm& arm, std::span<const State> starts,
                  int level, std::vector<Posture>& postures, Context context) {
  for (std::size_t goal = 0; goal < request.goals.size(); ++goal) {
    const MotionGoal& wanted = request.goals[goal];
    if (wanted.takes_any_heading) {
      add_headings(goal, wanted.state, level, postures);
    } else if (wanted.state.empty()) {
      add_solutions(request, goal, arm, starts, level, postures, context);
    } else if (level == 0) {
      postures.push_back({goal, {wanted.state}});
    }
  }
}

}  // namespace vernier::posture_graph
