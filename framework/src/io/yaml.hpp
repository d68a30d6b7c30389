// The checks that every YAML file passes before anyone builds its tree.
#pragma once

#include <string>

#include "io/limits.hpp"

namespace vernier::host {

/// The file's text, with tabs in its indentation made spaces. Throws InputError, with the line, for
/// bad syntax, a repeated key, a second document, or nesting or aliases past their limits.
std::string read_yaml(const std::string& path, const Limits& limits);

}  // namespace vernier::host
