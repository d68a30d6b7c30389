// Finds the shipped plugins.
#pragma once

#include <string>

namespace vernier::host {

std::string shipped_plugin_folder();

}  // namespace vernier::host
