// PLY, in ASCII and in both binary byte orders.
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <utility>

#include "common/meshes/encoding.hpp"
#include "common/meshes/formats.hpp"
#include "common/text/text.hpp"

namespace vernier::meshes {
namespace {

struct PlyProperty {
  std::string name;
  Scalar type;
  /// Only for a list.
  std::optional<Scalar> length_type;
};

/// A table of `count` records.
struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::size_t line = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  /// None for ASCII.
  std::optional<std::endian> order;
  std::vector<PlyElement> elements;
};

Scalar ply_type(std::string_view name, const Source& source) {
  using enum Scalar::Kind;
  static const std::map<std::string_view, Scalar> types{{"char", {signed_integer, 1}},
                                                        {"int8", {signed_integer, 1}},
                                                        {"uchar", {unsigned_integer, 1}},
                                                        {"uint8", {unsigned_integer, 1}},
                                                        {"short", {signed_integer, 2}},
                                                        {"int16", {signed_integer, 2}},
                                                        {"ushort", {unsigned_integer, 2}},
                                                        {"uint16", {unsigned_integer, 2}},
                                                        {"int", {signed_integer, 4}},
                                                        {"int32", {signed_integer, 4}},
                                                        {"uint", {unsigned_integer, 4}},
                                                        {"uint32", {unsigned_integer, 4}},
                                                        {"float", {real, 4}},
                                                        {"float32", {real, 4}},
                                                        {"double", {real, 8}},
                                                        {"float64", {real, 8}}};
  const auto found = types.find(name);
  if (found == types.end()) source.refuse(quote(name) + " is not a PLY type");
  return found->second;
}

PlyProperty ply_property(std::string_view words, const Source& source) {
  std::optional<Scalar> length_type;
  std::string_view type = text::take_word(words);
  if (type == "list") {
    length_type = ply_type(text::take_word(words), source);
    type = text::take_word(words);
  }
  return {std::string(text::take_word(words)), ply_type(type, source), length_type};
}

/// Leaves `lines` at the first record.
PlyHeader read_ply_header(text::Lines& lines, Source& source) {
  PlyHeader header;
  bool begun = false;
  while (const auto line = lines.next()) {
    source.at_line(lines.number());
    const std::string lowered = text::lower(*line);
    std::string_view rest = lowered;
    const std::string_view keyword = text::take_word(rest);
    if (keyword.empty()) continue;
    if (!std::exchange(begun, true)) {
      if (keyword != "ply") source.refuse("is not a PLY file: it does not begin with 'ply'");
    } else if (keyword == "end_header") {
      return header;
    } else if (keyword == "format") {
      const std::string_view format = text::take_word(rest);
      if (format == "binary_little_endian") header.order = std::endian::little;
      if (format == "binary_big_endian") header.order = std::endian::big;
      if (!header.order && format != "ascii") source.refuse(quote(format) + " is not a PLY format");
    } else if (keyword == "element") {
      const std::string name(text::take_word(rest));
      const auto count = text::parse<std::size_t>(text::take_word(rest));
      if (!count) source.refuse("an element needs a name and a count");
      header.elements.push_back({name, *count, lines.number(), {}});
    } else if (keyword == "property") {
      if (header.elements.empty()) source.refuse("a property comes before any element");
      header.elements.back().properties.push_back(ply_property(rest, source));
    } else if (keyword != "comment" && keyword != "obj_info") {
      source.warn(fmt::format("the unknown header line {} is ignored", quote(keyword)));
    }
  }
  source.refuse("is cut short, or is not a PLY file: it has no 'end_header'");
}

/// The values after the header, one at a time.
class PlyValues {
 public:
  PlyValues(const text::Lines& lines, std::optional<std::endian> order, Source& source)
      : lines_(lines), order_(order), rest_(order ? lines.rest() : ""), source_(source) {}

  double take(Scalar type) {
    const std::string_view raw = take_raw(type);
    if (order_) return type.read(raw, *order_);
    const auto number = parse_real(raw);
    if (!number) source_.refuse(quote(raw) + " is not a number");
    return *number;
  }

  /// How many values a property has in this record.
  std::size_t take_length(const PlyProperty& property) {
    if (!property.length_type) return 1;
    const double length = take(*property.length_type);
    if (!(length >= 0 && length < 1e15 && length == std::floor(length))) {
      source_.refuse(fmt::format("{} is not the length of a list", length));
    }
    return static_cast<std::size_t>(length);
  }

  void skip(const PlyProperty& property) {
    for (std::size_t left = take_length(property); left > 0; --left) take_raw(property.type);
  }

  void end_record() const {
    if (!order_ && !text::trim(rest_).empty()) {
      source_.refuse("a record has more values than the header declares");
    }
  }

  void end_file() {
    const std::string_view left = text::trim(order_ ? rest_ : lines_.rest());
    if (left.find_first_not_of(std::string_view("\0\x1a", 2)) != left.npos) {
      source_.refuse("holds more records than its header declares");
    }
  }

 private:
  std::string_view take_raw(Scalar type) {
    constexpr const char* cut_short = "is cut short: its header promises more records";
    if (order_) {
      if (rest_.size() < type.size) source_.refuse(cut_short);
      return std::exchange(rest_, rest_.substr(type.size)).substr(0, type.size);
    }
    for (;;) {
      if (const std::string_view word = text::take_word(rest_); !word.empty()) return word;
      const auto line = lines_.next();
      if (!line) source_.refuse(cut_short);
      source_.at_line(lines_.number());
      rest_ = *line;
    }
  }

  text::Lines lines_;
  std::optional<std::endian> order_;
  /// What is left of the binary data, or of the current line.
  std::string_view rest_;
  Source& source_;
};

class PlyReader {
 public:
  PlyReader(std::string_view content, Source& source)
      : source_(source),
        builder_(source),
        lines_(content),
        header_(read_ply_header(lines_, source)) {}

  Mesh read() {
    check_header();
    PlyValues values(lines_, header_.order, source_);
    // Faces that come before the vertices are read again afterwards.
    std::vector<std::pair<const PlyElement*, PlyValues>> postponed;
    source_.at_line(0);
    for (const PlyElement& element : header_.elements) {
      if (element.name == "vertex") {
        read_vertices(element, values);
      } else if (has_faces(element) && builder_.vertex_count() > 0) {
        read_faces(element, values);
      } else {
        if (has_faces(element)) postponed.emplace_back(&element, values);
        for_each_property(element, values, [&](auto& property) { values.skip(property); }, [] {});
      }
    }
    values.end_file();
    for (auto& [element, start] : postponed) read_faces(*element, start);
    if (single_precision_) builder_.check_single_precision();
    return builder_.finish();
  }

 private:
  static bool has_faces(const PlyElement& element) {
    return element.count > 0 && (element.name == "face" || element.name == "tristrips");
  }
  static bool is_corner_list(const PlyProperty& property) {
    return property.length_type &&
           (property.name == "vertex_indices" || property.name == "vertex_index");
  }
  /// 0, 1 or 2 for a coordinate.
  static std::size_t axis_of(const PlyProperty& property) {
    const bool is_letter = property.name.size() == 1 && !property.length_type;
    return is_letter ? std::string_view("xyz").find(property.name[0]) : std::string_view::npos;
  }

  void check_header() {
    if (std::ranges::none_of(header_.elements, has_faces)) {
      source_.refuse("has no faces; a point cloud is not a mesh, so make a surface of it first");
    }
    if (std::ranges::count(header_.elements, "vertex", &PlyElement::name) != 1) {
      source_.refuse("needs exactly one element 'vertex'");
    }
    for (const PlyElement& element : header_.elements) {
      if (element.count == 0) continue;
      source_.at_line(element.line);
      if (element.count > lines_.rest().size()) {
        source_.refuse(fmt::format("is cut short: its header promises {} records of {}",
                                   element.count, quote(element.name)));
      }
      if (element.name == "vertex") {
        for (std::size_t axis = 0; axis < 3; ++axis) {
          if (std::ranges::count(element.properties, axis, axis_of) != 1) {
            source_.refuse("a vertex needs the properties x, y and z");
          }
        }
      } else if (has_faces(element)) {
        source_.check_limit("triangles", element.count);
        if (std::ranges::count_if(element.properties, is_corner_list) != 1) {
          source_.refuse("a face needs the list 'vertex_indices'");
        }
      } else if (element.name == "edge") {
        source_.warn_of_no_surface("edges");
      } else if (element.name != "material" && element.name != "camera") {
        source_.warn(fmt::format("the unknown element {} is ignored", quote(element.name)));
      }
    }
  }

  /// Calls `take(property)` for each property of each record, and `done()` after each record.
  template <class Take, class Done>
  static void for_each_property(const PlyElement& element, PlyValues& values, const Take& take,
                                const Done& done) {
    for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
      for (const PlyProperty& property : element.properties) take(property);
      values.end_record();
      done();
    }
  }

  void read_vertices(const PlyElement& element, PlyValues& values) {
    Vector3 point{};
    const auto take = [&](const PlyProperty& property) {
      const std::size_t axis = axis_of(property);
      if (axis >= point.size()) return values.skip(property);
      point[axis] = values.take(property.type);
      single_precision_ = header_.order && property.type.kind == Scalar::Kind::real &&
                          property.type.size == float32.size;
    };
    for_each_property(element, values, take, [&] { builder_.add_vertex(point); });
  }

  void read_faces(const PlyElement& element, PlyValues& values) {
    const Topology topology = element.name == "face" ? Topology::polygon : Topology::strip;
    Ring corners;
    const auto add = [&] {
      if (topology == Topology::polygon && corners.size() < 3) {
        source_.warn_of_no_surface("faces of fewer than three corners");
      }
      builder_.add_faces(topology, corners);
      corners.clear();
    };
    const auto take = [&](const PlyProperty& property) {
      if (!is_corner_list(property)) return values.skip(property);
      for (std::size_t left = values.take_length(property); left > 0; --left) {
        const double number = values.take(property.type);
        // -1 starts a new strip.
        if (topology == Topology::strip && number == -1) {
          add();
        } else {
          corners.push_back(builder_.index(number, builder_.vertex_count()));
        }
      }
    };
    for_each_property(element, values, take, add);
  }

  Source& source_;
  MeshBuilder builder_;
  text::Lines lines_;
  PlyHeader header_;
  bool single_precision_ = false;
};

bool is_binary_ply(std::string_view bytes) {
  text::Lines lines(bytes);
  while (const auto line = lines.next()) {
    const std::string lowered = text::lower(line->substr(0, 100));
    std::string_view rest = lowered;
    if (text::take_word(rest) == "format") return text::take_word(rest).starts_with("binary");
  }
  return false;
}

}  // namespace

Mesh read_ply(Source& source) {
  std::string content = source.bytes();
  if (!is_binary_ply(content)) content = source.text();
  return PlyReader(content, source).read();
}

}  // namespace vernier::meshes
