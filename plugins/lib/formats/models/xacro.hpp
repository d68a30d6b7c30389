// Expands a xacro file with the user's own `xacro` program.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include <vernier/files.hpp>

namespace vernier::models {

/// Returns what `xacro PATH ARGUMENTS...` prints. No shell is involved. Returns nullopt when there
/// is no such program on PATH. Throws InputError, with the program's own complaint, when it fails.
/// The host is told that the files which xacro read are inputs.
std::optional<std::string> expand_xacro(const std::string& path,
                                        const std::vector<std::string>& arguments, Files files,
                                        Context context);

}  // namespace vernier::models
