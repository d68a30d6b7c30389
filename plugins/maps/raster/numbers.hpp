// Numbers in the text files of GIS programs.
#pragma once

#include "lib/base/text/text.hpp"

namespace vernier::raster {

/// These files never group digits, so a comma can only be the decimal mark of the writer's locale.
inline std::optional<double> parse_number(std::string_view word) {
  if (const auto number = text::parse<double>(word)) return number;
  std::string pointed(word);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return text::parse<double>(pointed);
}

}  // namespace vernier::raster
