// The forward kinematics of a setup's robot.
#pragma once

#include <vernier/kinematics.hpp>
#include <vernier/setup.hpp>

namespace vernier::kinematics {

/// Holds the links and the space that an Arm refers to. A robot without links gives an empty arm.
class RobotArm {
 public:
  explicit RobotArm(const Setup& setup) : space_(setup.space()), links_(links_of(setup.robot())) {}
  explicit RobotArm(Object robot) : space_(robot.find<Robot>()->space()), links_(links_of(robot)) {}
  RobotArm(const RobotArm&) = delete;
  RobotArm& operator=(const RobotArm&) = delete;

  const Arm& operator*() const { return arm_; }
  const Arm* operator->() const { return &arm_; }

 private:
  static Assembly links_of(Object robot) {
    const auto geometry = robot.find<Geometry>();
    return geometry ? geometry->assembly() : Assembly();
  }

  Space space_;
  Assembly links_;
  Arm arm_{links_, space_};
};

}  // namespace vernier::kinematics
