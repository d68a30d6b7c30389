// A COLLADA document: its references, units and lists of numbers.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/formats/meshes/builder.hpp"
#include "lib/formats/xml/xml_file.hpp"

namespace vernier::meshes {

using xml::attribute;
using xml::children;
using xml::Element;

inline bool is_named(const Element& element, std::string_view name) {
  return element.Name() == name;
}

class ColladaFile {
 public:
  explicit ColladaFile(Source& source);

  const Element& root() const { return xml_.root(); }
  /// Returns the source, set to report at an element's line.
  Source& at(const Element& element) const;

  /// Refuses a parent that has none.
  const Element& child(const Element& parent, const char* name) const;
  /// Returns the <input> of a parent that has this semantic. Refuses a parent that has none.
  const Element& input(const Element& parent, std::string_view semantic) const;
  /// Returns the element named `kind` that an attribute of `from` refers to, as "#id". Returns null
  /// if there is none.
  const Element* find(const Element& from, const char* key, const char* kind) const;
  /// Does the same, but refuses a reference to nothing.
  const Element& target(const Element& from, const char* key, const char* kind) const;

  /// Returns an attribute that is a count or an offset.
  std::size_t whole(const Element& element, const char* key, std::size_t otherwise) const;
  static std::vector<std::string_view> words(const Element& element);
  std::vector<double> numbers(const Element& element) const;
  /// Refuses any other count.
  std::vector<double> numbers(const Element& element, std::size_t count) const;

  /// Returns the unit of the lengths in an element, from the nearest <asset> in or around it that
  /// has one.
  double metres_per_unit(const Element& element) const;

 private:
  Source& source_;
  xml::XmlFile xml_;
  /// The key is name and id, since exporters give one id to elements of different kinds.
  std::map<std::pair<std::string, std::string>, std::vector<const Element*>> by_id_;
  /// This holds the <unit> of each element that has its own.
  std::map<const Element*, const Element*> units_;
};

/// Returns the triangles of a <geometry>, in metres.
Mesh read_collada_geometry(const ColladaFile& file, const Element& geometry);

}  // namespace vernier::meshes
