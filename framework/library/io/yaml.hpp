// Reads a YAML file on behalf of a plugin that has a parser of its own.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "io/input.hpp"
#include "io/output_file.hpp"
#include "yaml/yaml.hpp"

namespace vernier::host {

/// Returns the file's text, with the tabs in its indentation made spaces, and with merge keys and
/// known tags applied. Throws as `yaml::parse` does. `check_cancelled` is called now and then.
inline std::string read_yaml(
    const std::string& path, const Limits& limits, const Log& log = {},
    const std::function<void()>& check_cancelled = [] {}) {
  const yaml::Services services{std::bind_front(&Limits::check, &limits), check_cancelled,
                                std::bind_front(warn, log)};
  yaml::Document document = yaml::parse(read_lines(path, limits, log), path, services);
  return document.uses_features ? yaml::to_text(document.root) : std::move(document.text);
}

}  // namespace vernier::host
