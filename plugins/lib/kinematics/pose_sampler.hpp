// Draws the states that meet a pose goal, and says why there are none.
#pragma once

#include <random>
#include <vernier/kinematics.hpp>
#include <vernier/pose_region.hpp>

namespace vernier::kinematics {

/// Asks the solver about one guess after another: the start, and then random states. Joints that
/// move none of the goal's links stay as at the start.
class PoseSampler {
 public:
  /// So many guesses without a solution are taken to show that there is none.
  static constexpr int patience = 1000;

  /// The arm and the solver must outlive the sampler.
  PoseSampler(const Arm& arm, const IkSolver& solver, std::vector<PoseRegion> goal, State start,
              std::uint64_t seed);

  /// Makes the draws aim inside a region that a link must keep to, where chance would seldom put
  /// them. The caller still has to test that.
  void aim_within(PoseRegion kept);

  /// Returns the solutions from one more guess that are within the limits, and unlike all that were
  /// kept. Each is on the turns nearest to the start. From the first guess, an arm with joints to
  /// spare also gets the solution near it that is reached soonest.
  std::vector<State> draw(Context context);
  /// Later draws then leave out this solution, and those that are almost the same.
  void keep(const State& solution) { kept_.push_back(solution); }
  /// Draws and keeps up to `most`, and returns those nearest to the start first.
  std::vector<State> draw_distinct(std::size_t most, Context context);

  /// Says why no draw has met the goal, in words to follow "the goal".
  std::string why_unreachable(Context context);

 private:
  /// Moves a solution of an arm with joints to spare to a nearby one that it reaches sooner.
  void move_towards_start(State& solution, Context context);
  State random_guess();
  std::vector<IkTarget> targets_for(const State& guess, bool off_centre);
  IkTarget target_for(const PoseRegion& region, const State& guess, bool off_centre);
  bool meets(StateView state, const std::vector<PoseRegion>& regions) const;
  bool is_new(const State& state) const;
  std::optional<std::string> outside_limits(Context context);
  /// Finds the state that comes nearest to some regions. Returns its worst link and that link's
  /// miss.
  std::pair<std::size_t, Deviation> nearest_miss(const std::vector<PoseRegion>& regions,
                                                 Context context) const;

  const IkSolver& solver_;
  const Arm& arm_;
  std::vector<PoseRegion> goal_;
  /// Cones for links of the goal whose orientation the goal bounds too.
  std::vector<PoseRegion> cones_;
  /// Whether the goal has taken in a part of a region that is kept to.
  bool is_narrowed_ = false;
  State start_;
  JointList joints_;
  /// This generator is cheap to seed, since a query may have many goals.
  std::minstd_rand random_;
  std::size_t draws_ = 0;
  std::vector<State> kept_;
};

}  // namespace vernier::kinematics
