// Files that are built into the library or the program, by cmake/Embed.cmake.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace vernier::host {

struct Asset {
  std::string_view name;
  std::string_view content;
};

/// The styles and scripts of pages. They are in the library.
std::span<const Asset> page_assets();
/// The templates of `vernier new` and the samples of `vernier verify`. They are in the program.
std::span<const Asset> program_assets();

inline std::string asset(std::span<const Asset> assets, std::string_view name) {
  for (const Asset& each : assets) {
    if (each.name == name) return std::string(each.content);
  }
  throw std::logic_error("Vernier was built without " + std::string(name));
}

}  // namespace vernier::host
