// Reads JSON into the same tree as configs.
#pragma once

#include <string>
#include <string_view>

#include "config/config_node.hpp"
#include "io/limits.hpp"
#include "text/json.hpp"

namespace vernier::host {

using text::Json;
using text::json_line;

/// Says what null means as the value of a key.
enum class JsonNull { absent, not_a_number };

/// Parses JSON, with every value placed at `where`. Throws InputError.
ConfigNode parse_json(std::string_view text, const std::string& where, const Limits& limits,
                      JsonNull null = JsonNull::absent);

}  // namespace vernier::host
