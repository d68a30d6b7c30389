// Finds the shipped plugins, and the modules that hold optional parts of the host.
#pragma once

#include <string>

namespace vernier::host {

std::string shipped_plugin_folder();

/// Returns a function of a module, which lies beside that folder and is never unloaded. Throws an
/// InputError, whose message begins with `failure`, if the module cannot be loaded.
void* find_in_module(const char* file, const char* function, const std::string& failure);

}  // namespace vernier::host
