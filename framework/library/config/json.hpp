// JSON, as the same tree that configs are read into.
#pragma once

#include <string>
#include <string_view>

#include "config/config_node.hpp"
#include "io/limits.hpp"

namespace vernier::host {

/// What null means as the value of a key.
enum class JsonNull { absent, not_a_number };

/// Parses JSON, with every value placed at `where`. Throws InputError.
ConfigNode parse_json(std::string_view text, const std::string& where, const Limits& limits,
                      JsonNull null = JsonNull::absent);

}  // namespace vernier::host
