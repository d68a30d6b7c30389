// vernier.Arm gives the poses and Jacobians of a robot's links, for many states at once.
#pragma once

#include <vernier/kinematics.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// It owns a copy of the robot, so Python may keep it for ever. Every member needs the GIL.
class OwnedArm {
 public:
  OwnedArm(Assembly links, Space space) : links_(std::move(links)), space_(std::move(space)) {}
  OwnedArm(const OwnedArm&) = delete;
  OwnedArm& operator=(const OwnedArm&) = delete;

  py::object links() const;
  py::object poses(py::handle states, const std::string& link) const;
  py::object jacobians(py::handle states, const std::string& link, const Vector3& point) const;

 private:
  std::size_t index_of(const std::string& link) const;

  Assembly links_;
  Space space_;
  Arm arm_{links_, space_};
};

}  // namespace vernier::python
