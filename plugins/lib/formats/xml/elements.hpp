// Reading the elements of a TinyXML-2 document. Header-only, so that any plugin can use it.
#pragma once

#include <tinyxml2.h>

#include <string>
#include <vector>

namespace vernier::xml {

using Element = tinyxml2::XMLElement;

/// Returns the child elements. With a name, it returns only those of that name.
inline std::vector<const Element*> children(const Element& parent, const char* name = nullptr) {
  std::vector<const Element*> found;
  for (const Element* child = parent.FirstChildElement(name); child != nullptr;
       child = child->NextSiblingElement(name)) {
    found.push_back(child);
  }
  return found;
}

/// Returns an empty string when the attribute is absent.
inline std::string attribute(const Element& element, const char* name) {
  const char* const value = element.Attribute(name);
  return value != nullptr ? value : "";
}

}  // namespace vernier::xml
