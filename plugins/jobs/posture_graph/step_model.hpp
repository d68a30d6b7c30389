// What the search knows of one step without planning it: how long it takes at least, and where a
// motion that leads the robot will probably end.
#pragma once

#include <vernier/job.hpp>
#include <vernier/steering.hpp>

#include "lib/kinematics/robot_arm.hpp"

namespace vernier::posture_graph {

class StepModel {
 public:
  explicit StepModel(const StepView& view);

  const Arm& arm() const { return *arm_; }
  double time_limit() const { return time_limit_; }
  /// Lists the joints that none of the step's goals moves, such as those of a second arm.
  const JointList& idle_joints() const { return idle_joints_; }

  /// Returns the seconds that the step takes at least, between two states.
  double least_time(StateView from, StateView to) const;
  /// Returns the seconds that a leg takes. A path with no times is taken to run at full speed.
  double time_of(const Leg& leg) const;
  /// Returns a small price on the travel of every joint. The slowest joint alone sets a motion's
  /// time, and without this the others could swing round for nothing.
  double travel_price(StateView from, StateView to) const;

  /// Returns the state near `from` that meets a goal, or nullopt if the solver finds none.
  std::optional<State> predict_end(StateView from, const MotionGoal& goal, const IkSolver* solver,
                                   Context context) const;

 private:
  double price_of_reversing(const Path& path) const;
  /// Returns the difference of two states, the short way round. The next call overwrites it.
  StateView change_between(StateView from, StateView to) const;

  kinematics::RobotArm arm_;
  std::shared_ptr<const Steering> steering_;
  MotionLimits limits_;
  double time_limit_;
  /// A step with a tool path takes at least this long.
  double seconds_on_path_ = 0;
  JointList idle_joints_;
  mutable State change_;
};

}  // namespace vernier::posture_graph
