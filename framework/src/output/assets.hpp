// Files built into the program: styles, scripts and project templates.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace vernier::host {

struct Asset {
  std::string_view name;
  std::string_view content;
};

/// Defined in a file that the build writes.
std::span<const Asset> all_assets();
std::string asset(std::string_view name);

/// A whole page, with the shared style. The title is text, and the body is HTML.
std::string html_page(const std::string& title, const std::string& body);

}  // namespace vernier::host
