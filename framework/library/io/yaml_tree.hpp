// A YAML document as a tree, with YAML's own features already applied.
#pragma once

#include <string>
#include <vector>

namespace vernier::host {

struct YamlNode {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  /// From 1.
  int line = 1;
  /// As yaml-cpp gives it: "?" or "!" where the file has none, the latter for quoted text.
  std::string tag{};
  std::string text{};
  /// A list's items, or a map's keys and values in turn.
  std::vector<YamlNode> items{};
};

/// Applies a map's merge key (`<<`), and the tags that ROS and Python write: `!degrees`,
/// `!radians`, tuples and arrays. The node's items must have been through it already. Returns
/// whether there was any. Throws InputError, beginning with `path`.
bool apply_yaml_features(YamlNode& node, const std::string& path);

/// YAML that reads as the node does. Each value is on its own line again, as far as order allows,
/// so that messages about the text fit the file.
std::string to_yaml(const YamlNode& node);

}  // namespace vernier::host
