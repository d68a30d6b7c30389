// Reads JSON into the same tree as configs, and writes JSON as one line.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "config/config_node.hpp"
#include "io/limits.hpp"

namespace vernier::host {

/// JSON that is to be written. An object keeps its keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Writes JSON on one line, with a space after each comma and colon. A whole number has no decimal
/// point, and a number that is not finite is null. The text is safe inside a script element.
std::string json_line(const Json& json);

/// Says what null means as the value of a key.
enum class JsonNull { absent, not_a_number };

/// Parses JSON, with every value placed at `where`. Throws InputError.
ConfigNode parse_json(std::string_view text, const std::string& where, const Limits& limits,
                      JsonNull null = JsonNull::absent);

}  // namespace vernier::host
