// Each parser, behind one function that takes any bytes.
#pragma once

#include <string>
#include <vector>

#include "support/support.hpp"

namespace vernier::fuzz {

/// The names of the folders under corpus/.
std::vector<std::string> target_names();

/// Saves the bytes as the target's kind of file, and loads that as the host would. Returns the
/// message of a refusal, or nothing. A plugin's own failure is a finding, and is thrown.
std::string load(const std::string& target, const std::string& bytes, const test::TempDir& folder);

}  // namespace vernier::fuzz
