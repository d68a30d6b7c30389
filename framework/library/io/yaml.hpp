// Reads YAML files. The reader throws InputError, with the line, for bad syntax, a repeated key,
// a second document, or nesting or aliases past their limits.
#pragma once

#include <functional>
#include <string>
#include <vernier/host/log.hpp>

#include "io/limits.hpp"

namespace vernier::host {

/// Called now and then while a large file is read. It may throw, which ends the reading.
using Pause = std::function<void()>;

/// The file's text, for a plugin to parse. Tabs in its indentation are made spaces, and merge keys
/// and known tags are applied, which yaml-cpp would not do.
std::string read_yaml(const std::string& path, const Limits& limits, const Log& log = {},
                      const Pause& pause = {});

}  // namespace vernier::host
