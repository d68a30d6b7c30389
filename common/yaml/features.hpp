// Applies the features of YAML that yaml-cpp leaves to its caller.
#pragma once

#include "yaml/yaml.hpp"

namespace vernier::yaml {

/// Applies a map's merge key (`<<`), and the tags that ROS and Python write: `!degrees`,
/// `!radians`, tuples and arrays. The node's items must have been through this already. Returns
/// whether there was anything to apply. Throws InputError, beginning with `path`.
bool apply_features(Node& node, const std::string& path);

}  // namespace vernier::yaml
