// Queries and results as JSON: the one form in which they are printed, and in which they pass to
// and from a worker process. Most of these functions are public, and are declared with the query.
#pragma once

#include <string>
#include <string_view>
#include <vernier/host/query.hpp>

#include "config/json.hpp"
#include "io/limits.hpp"

namespace vernier::host {

std::string to_json(const QueryId& id);
Json json_node(const ConfigNode& node);

/// Works as the public `query_from_json` does, under other limits.
Query query_from_json(std::string_view text, const Limits& limits);
/// These work as `query_from_json` and `result_from_json` do, on JSON that has been parsed.
Query query_from_tree(ConfigNode json);
Result result_from_tree(const ConfigNode& json);

}  // namespace vernier::host
