// A URDF file, through urdfdom, whole or not at all.
#pragma once

#include <vernier/robot_model.hpp>

#include "lib/formats/models/model_files.hpp"
#include "lib/formats/models/urdf_limits.hpp"

namespace vernier::models {

struct Urdf {
  /// The links are listed depth first, and otherwise in the order of the file. Variables index
  /// `joints`.
  std::vector<Body> links;
  std::vector<FreeJoint> joints;

  /// Returns the model with each joint idle, at rest, and within its hard limits.
  RobotModel model() const;
  /// Returns the joint that a key of the config names. Throws InputError.
  std::size_t joint_named_by(Value entry) const;
  /// Holds the joints that a table gives values to.
  void hold(Value table, RobotModel& model) const;
};

/// Throws InputError.
Urdf read_urdf(const std::string& path, ModelFiles& files);

}  // namespace vernier::models
