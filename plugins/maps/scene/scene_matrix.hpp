// A scene's allowed collision matrix, by the names of its bodies.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace vernier::models {

/// Whether two bodies may touch.
struct MatrixEntry {
  std::string first;
  std::string second;
  bool allowed = false;

  bool involves(const std::string& name) const { return first == name || second == name; }
};

struct SceneMatrix {
  /// Erases the entries of an object that has been removed. As in MoveIt, its default stays.
  void forget(const std::string& name);

  std::vector<MatrixEntry> entries{};
  /// By body, the rule for its pairs that have no entry.
  std::map<std::string, bool> defaults{};
  /// Whether its message has any `entry_names`. MoveIt ignores the matrix of a diff with none.
  bool has_entry_names = false;
  /// The objects that lost an entry which said something else than the defaults do.
  std::set<std::string> forgotten{};
};

}  // namespace vernier::models
