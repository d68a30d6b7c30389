// Writes JSON as one line.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <variant>

namespace vernier::text {

/// JSON that is to be written. An object keeps its keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Writes JSON on one line, with a space after each comma and colon. A whole number has no decimal
/// point, and a number that is not finite is null. The text is safe inside a script element.
std::string json_line(const Json& json);

/// Returns the JSON of an id, which is null, a number, or text in any encoding.
Json json_id(const std::variant<std::monostate, std::int64_t, double, std::string>& id);

}  // namespace vernier::text
