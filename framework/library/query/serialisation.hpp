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
Json json_id(const QueryId& id);

/// Works as the public `query_from_json` does, under other limits.
Query query_from_json(std::string_view text, const Limits& limits);
/// Works as `query_from_json` does, on JSON that has been parsed.
Query query_from_tree(ConfigNode json);

}  // namespace vernier::host
