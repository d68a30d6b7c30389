// Files that are built into a binary, by cmake/Embed.cmake.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace vernier::text {

struct Asset {
  std::string_view name;
  std::string_view content;
};

/// Returns the files of the calling binary.
std::span<const Asset> assets();

inline std::string asset(std::string_view name) {
  for (const Asset& each : assets()) {
    if (each.name == name) return std::string(each.content);
  }
  throw std::logic_error("Vernier was built without " + std::string(name));
}

}  // namespace vernier::text
