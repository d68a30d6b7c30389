// The header and the values of a PLY file, in ASCII and in both binary byte orders.
#pragma once

#include <vector>

#include "lib/formats/meshes/encoding.hpp"
#include "lib/formats/meshes/source.hpp"
#include "text/text.hpp"

namespace vernier::meshes {

struct PlyProperty {
  std::string name;
  Scalar type;
  /// Only a list has a type for its length.
  std::optional<Scalar> length_type;

  /// Returns 0, 1 or 2 for a coordinate.
  std::size_t axis() const {
    return name.size() == 1 && !length_type ? std::string_view("xyz").find(name[0])
                                            : std::string_view::npos;
  }
};

/// An element is a table of `count` records.
struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::size_t line = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  /// An ASCII file has no byte order.
  std::optional<std::endian> order;
  std::vector<PlyElement> elements;
};

/// Returns the bytes of a binary file, or else its text.
std::string ply_content(const Source& source);

/// Leaves `lines` at the first record.
PlyHeader read_ply_header(text::Lines& lines, Source& source);
/// Refuses a header without one element of vertices with x, y and z, or with more records than the
/// rest of the file has bytes.
void check_ply_elements(const PlyHeader& header, const text::Lines& lines, Source& source);

/// This class reads the values after the header, one at a time.
class PlyValues {
 public:
  PlyValues(const text::Lines& lines, std::optional<std::endian> order, Source& source)
      : lines_(lines), order_(order), rest_(order ? lines.rest() : ""), source_(source) {}

  double take(Scalar type);
  /// Returns how many values a property has in this record.
  std::size_t take_length(const PlyProperty& property);
  void skip(const PlyProperty& property);
  void end_file();

  /// Calls `take(property)` for each property of each record, and `done()` after each record.
  template <class Take, class Done>
  void read_records(const PlyElement& element, const Take& take, const Done& done) {
    for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      for (const PlyProperty& property : element.properties) take(property);
      end_record();
      source_.step();
      done();
    }
  }
  void skip_records(const PlyElement& element) {
    read_records(element, [&](const PlyProperty& property) { skip(property); }, [] {});
  }
  /// Calls `add(point)` for each vertex.
  template <class Add>
  void read_vertices(const PlyElement& element, const Add& add) {
    Vector3 point{};
    const auto take_coordinate = [&](const PlyProperty& property) {
      if (property.axis() >= point.size()) return skip(property);
      point[property.axis()] = take(property.type);
    };
    read_records(element, take_coordinate, [&] { add(point); });
  }

 private:
  void end_record() const;
  std::string_view take_raw(Scalar type);

  text::Lines lines_;
  std::optional<std::endian> order_;
  /// This is what is left of the binary data, or of the current line.
  std::string_view rest_;
  Source& source_;
};

}  // namespace vernier::meshes
