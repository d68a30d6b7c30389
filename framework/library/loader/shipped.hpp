// Where the shipped plugins are.
#pragma once

#include <string>

namespace vernier::host {

std::string shipped_plugin_folder();

/// For a module that has this code built in, and lies neither beside libvernier nor beside the
/// program. Call it before anything else.
void set_shipped_plugin_folder(std::string folder);

}  // namespace vernier::host
