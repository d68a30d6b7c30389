// The free states that meet a request's goals, found as a planner asks for them.
#pragma once

#include <mutex>
#include <vernier/motion.hpp>

#include "lib/kinematics/pose_sampler.hpp"

namespace vernier::free_motion {

class GoalStates final : public GoalSet {
 public:
  /// Finds the first few states, or throws `invalid_goal` with the cause. `collisions` is the
  /// checker without the request's kept regions. It and the arm must outlive this set.
  GoalStates(const MotionRequest& request, const Arm& arm, const Checker& collisions, Object robot,
             Context context);

  Path draw(std::size_t first, Context context) override;
  bool ends_at(std::size_t count) const override;

  /// Returns the index of the request's goal that a path ends at.
  std::size_t reached_by(const Path& path) const;
  bool has_poses() const { return has_poses_; }
  /// Tells whether no planner has had to ask for more than the nearest goals.
  bool is_within_first_reach() const { return reach_ < 1.5; }
  /// Lists a state that has been held back, if it is reached in less than `seconds` and the
  /// straight motion to it is free. Returns that motion, or an empty path.
  Path straight_within(double seconds, Context context);

 private:
  struct Found {
    State state;
    std::size_t goal_index;
    /// This is the time from the start if there are pose goals, and otherwise the distance.
    double distance;
  };

  /// The source of one pose goal's solutions.
  struct Source {
    std::size_t goal_index;
    kinematics::PoseSampler sampler;
    /// The number of guesses since it last gave a free state.
    int failures = 0;
    /// Some solutions that are not free are kept for the message.
    std::vector<State> blocked{};
  };

  void add_state(std::size_t goal_index, const State& state, Context context);
  /// Adds the states at one place whose headings, five degrees apart, are free.
  void add_headings(std::size_t goal_index, const State& first, Context context);
  /// Adds the free poses within a vehicle's tolerances. Most are held in reserve.
  void add_region(std::size_t goal_index, const MotionRequest& request, Object robot,
                  Context context);
  void find_first(Context context);
  /// A solution may rest against a surface only if it is found before the planner begins.
  void guess(bool may_rest, Context context);
  /// Lists the nearest waiting solution, unless it is much farther than the nearest of all.
  void release_nearest(Context context);
  bool is_usable(StateView state, Context context) const {
    return arm_.space().joint_past_limit(state) == nullptr && checker_->is_free(state, context);
  }
  double distance_to(StateView state) const;
  std::string why_none(Source& source, Context context) const;
  [[noreturn]] void give_up(Context context);

  const Arm& arm_;
  const Checker& collisions_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<GoalChecker> goal_checker_;
  std::shared_ptr<const IkSolver> solver_;
  State start_;
  /// `faults_[i]` says why goal i cannot be used, if it cannot.
  std::vector<std::string> faults_;

  mutable std::mutex mutex_;
  /// The sources take turns to guess, until each has failed `patience_` times in a row.
  std::vector<Source> sources_;
  std::size_t turn_ = 0;
  int patience_ = 0;
  bool has_poses_;
  /// A solution is listed only if it is at most this many times as far as the nearest. A planner
  /// takes the first goal that it reaches, so far ones are held back until it asks again and again.
  double reach_ = 1.25;
  /// No planner has been given these solutions yet. The nearest is last.
  std::vector<Found> waiting_;
  /// These poses near a vehicle's goals are listed, if they are free, when a planner asks for more:
  /// first those in the inner half of their region, and then the rest.
  std::array<std::vector<Found>, 2> reserves_;
  std::vector<Found> listed_;
};

}  // namespace vernier::free_motion
