// Reads a query's changes, which are to the cells of a map or to the objects of a 3-D scene.
#pragma once

#include <vernier/host/query.hpp>

#include "config/config_node.hpp"

namespace vernier::host {

/// These are the keys of the values of SceneChange::Operation, in order.
inline constexpr std::array<const char*, 6> operation_keys{"add",    "move",   "remove",
                                                           "attach", "detach", "diff"};

/// Adds one item of `changes` to a query. Throws InputError.
void read_change(const ConfigNode& table, Query& query);

/// Returns the paths of the files that a change may read.
std::vector<std::string> files_of(const SceneChange& change);
/// Returns the name of a change's object. One that is added without a name is named after its file.
std::string object_name(const SceneChange& change);

/// Says whether the outcome of a change may depend on where the robot is.
inline bool depends_on_robot(const SceneChange& change) {
  using enum SceneChange::Operation;
  return change.operation != move && change.operation != remove &&
         (!change.keys || change.keys->find("filter") != nullptr);
}

/// Says whether a query changes anything that lasts after it.
inline bool has_changes(const Query& query) {
  return !query.changes.empty() || !query.scene_changes.empty() || !query.hold.empty();
}

/// Returns those changes alone, with the start at which they are made.
inline Query changes_of(const Query& query) {
  return {.start = query.start,
          .changes = query.changes,
          .scene_changes = query.scene_changes,
          .hold = query.hold};
}

}  // namespace vernier::host
