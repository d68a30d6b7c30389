// Finds the elements and attributes of an XML file that its reader does not know.
#pragma once

#include <span>
#include <string_view>

#include "lib/formats/xml/xml_file.hpp"

namespace vernier::xml {

/// This describes an element that a reader knows. Each list holds words with spaces between them.
struct KnownElement {
  /// This is the name of the element's parent, and is empty for the root.
  std::string_view parent;
  /// This is one name, or several names to which the rest applies alike.
  std::string_view names;
  /// This list is "*" when nothing in the element matters to planning.
  std::string_view attributes;
  /// If this is true, the parent may have several such elements.
  bool repeats = false;
};

/// Warns once, naming each unknown element and attribute, and each element that is given twice.
void warn_of_unknown_parts(const XmlFile& file, std::span<const KnownElement> known,
                           Context context);

}  // namespace vernier::xml
