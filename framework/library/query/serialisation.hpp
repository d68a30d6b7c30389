// Queries and results as JSON: the one form in which they are printed, and in which they pass to
// and from a worker process. `to_json(Result)` is public, and so is declared with the result.
#pragma once

#include <string>
#include <string_view>
#include <vernier/host/query.hpp>

#include "config/json.hpp"
#include "io/limits.hpp"

namespace vernier::host {

std::string to_json(const Query& query);
std::string to_json(const QueryId& id);
Json json_id(const QueryId& id);

/// Each undoes `to_json`, and throws InputError.
Query query_from_json(std::string_view text, const Limits& limits);
Result result_from_json(std::string_view text);

}  // namespace vernier::host
