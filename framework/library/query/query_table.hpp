// Reads a query from a table of keys, which is the same in a config and in JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include <vernier/host/query.hpp>

#include "config/config_node.hpp"

namespace vernier::host {

/// A query and where it was read from, or the fault that kept it from being read.
struct QueryRecord {
  Query query{};
  /// The query's place, as "file:line".
  std::string where{};
  std::string fault{};
  /// The width and height of the map that the query was written for, if its file gives them.
  std::optional<GridPoint> map_size{};
};

/// Throws InputError for a key that is unknown, missing or wrong.
Query read_query(const ConfigNode& table);
/// Lists the `changes` of a query's table and of its steps, which may name files.
std::vector<ConfigNode*> changes_in(ConfigNode& table);

/// Reads the `id` alone, which a query that is otherwise faulty may still have.
QueryId read_id(const ConfigNode& table);
/// Reads a config's [query] or [[query]].
std::vector<QueryRecord> config_queries(const ConfigNode& root);

/// Has the files that a query's table and its steps name looked for in a folder.
void look_for_files_in(const std::string& folder, ConfigNode& table);

}  // namespace vernier::host
