// Takes an arm to one of a request's goals along tracks that a motion has drawn to them.
#pragma once

#include <deque>
#include <vernier/description.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "lib/tracking/course.hpp"

namespace vernier::tracking {

/// These tracks lead from the start to one goal. There is one for each of the goal's links.
struct GoalTracks {
  std::size_t goal_index;
  std::vector<Track> tracks{};
};

class GoalTracker {
 public:
  /// Declares the parameters that the constructor reads.
  static void describe(Description& about);
  /// `title` names the motion in messages, as in "the linear motion".
  GoalTracker(const Setup& setup, std::string title);

  const Arm& arm() const { return *arm_; }
  const Deviation& tolerance() const { return tolerance_; }

  /// Takes the shortest of the choices that can be followed to its end, and of equally short ones
  /// the first. Throws `no_path`, with how far the arm gets and why no further.
  MotionResult reach(const MotionRequest& request, const std::vector<GoalTracks>& choices,
                     Context context);

 private:
  void require_valid_goal(const MotionRequest& request, Context context) const;
  /// Returns the state in which a run of motions began, if `start` is where one of them ended.
  State anchor_for(const State& start) const;

  kinematics::RobotArm arm_;
  /// This checker knows nothing of a request's kept regions.
  std::shared_ptr<const Checker> collisions_;
  std::string title_;
  Deviation tolerance_;
  /// These pair the ends of the latest motions with their anchors. The latest is first.
  std::deque<std::pair<State, State>> anchors_;
};

}  // namespace vernier::tracking
