// A URDF file, through urdfdom, whole or not at all.
#pragma once

#include <optional>

#include "common/models/model_files.hpp"

namespace vernier::models {

/// A joint that moves by itself: neither fixed nor a mimic.
struct FreeJoint {
  Joint joint;
  /// Its value while it is not planned for.
  double held = 0;
};

struct Urdf {
  /// Depth first, and otherwise in the order of the file. Variables index `joints`.
  std::vector<Body> links;
  std::vector<FreeJoint> joints;

  std::optional<std::size_t> find_joint(std::string_view name) const;
  /// Takes the held values from a table of joint names. Returns the joints that it names.
  std::vector<std::size_t> hold(Value table);
  /// The links, with these joints as the variables of a state and every other joint held.
  std::vector<Body> moved_by(const std::vector<std::size_t>& variables) const;
};

/// Throws InputError.
Urdf read_urdf(const std::string& path, ModelFiles& files);

}  // namespace vernier::models
