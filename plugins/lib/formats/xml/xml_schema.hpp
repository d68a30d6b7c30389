// Finds the elements and attributes of an XML file that its reader does not know.
#pragma once

#include <span>
#include <string_view>

#include "lib/formats/xml/xml_file.hpp"

namespace vernier::xml {

/// An element that a reader knows. Lists are of words with spaces between them.
struct KnownElement {
  /// Its parent's name, or empty for the root.
  std::string_view parent;
  /// One name, or several that the rest applies to alike.
  std::string_view names;
  /// "*" when nothing in the element matters to planning.
  std::string_view attributes;
  /// Whether its parent may have several.
  bool repeats = false;
};

/// Warns once, naming each unknown element and attribute, and each element that is given twice.
void warn_of_unknown_parts(const XmlFile& file, std::span<const KnownElement> known,
                           Context context);

}  // namespace vernier::xml
