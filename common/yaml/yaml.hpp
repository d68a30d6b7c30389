// Reads YAML into a tree. yaml-cpp does the parsing. This adds what it lacks: tabs in indentation,
// merge keys, the tags of ROS and Python, limits on input, and the refusal of a repeated key.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/files.hpp>

namespace vernier::yaml {

struct Node {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  /// The line in the file, from 1.
  int line = 1;
  /// Where the file gives no tag, this is "!" for quoted text and "?" for anything else.
  std::string tag{};
  std::string text{};
  /// A list's items, or a map's keys and values in turn.
  std::vector<Node> items{};

  /// Says whether the node is null, or a list or map with nothing in it.
  bool empty() const { return kind != Kind::scalar && items.empty(); }
  /// Returns a map's value for the key, or else a null node.
  const Node& operator[](std::string_view key) const;
  /// Reads the words of YAML 1.1 for true and false, such as "yes" and "Off".
  std::optional<bool> boolean() const;
};

/// What the parser needs from its caller. The checks end the parse by throwing.
struct Services {
  /// Takes the name of one of the config's [limits], an amount, and "file:line".
  std::function<void(const char*, double, const std::string&)> check_limit;
  std::function<void()> check_cancelled;
  std::function<void(const std::string&)> warn;
};

struct Document {
  Node root{};
  /// The text that was parsed, in which the tabs of the indentation have become spaces.
  std::string text{};
  /// Says whether a merge key or a tag was applied, so that the tree says more than the text.
  bool uses_features = false;
};

/// Throws InputError, with the path and the line, for bad syntax, a repeated key or a second
/// document. The text must be UTF-8 with "\n" line ends.
Document parse(std::string_view text, const std::string& path, const Services& services);
/// Parses for a plugin, with the host's limits, warnings and cancelling.
Node parse(std::string_view text, const std::string& path, Files files, Context context);

/// Writes YAML that reads as the node does. Each value goes on its own line again, as far as the
/// order allows, so that messages about the text fit the file.
std::string to_text(const Node& node);

}  // namespace vernier::yaml
