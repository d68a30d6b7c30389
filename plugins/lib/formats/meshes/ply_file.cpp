#include "lib/formats/meshes/ply_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

namespace vernier::meshes {
namespace {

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

bool is_binary_ply(std::string_view bytes) {
  text::Lines lines(bytes);
  while (const auto line = lines.next()) {
    const std::string lowered = text::lower_case(line->substr(0, 100));
    std::string_view rest = lowered;
    if (text::take_word(rest) == "format") return text::take_word(rest).starts_with("binary");
  }
  return false;
}

}  // namespace

std::string ply_content(const Source& source) {
  std::string content = source.bytes();
  return is_binary_ply(content) ? content : source.text();
}

PlyHeader read_ply_header(text::Lines& lines, Source& source) {
  PlyHeader header;
  bool begun = false;
  while (const auto line = lines.next()) {
    source.at_line(lines.number());
    const std::string lowered = text::lower_case(*line);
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

void check_ply_elements(const PlyHeader& header, const text::Lines& lines, Source& source) {
  if (std::ranges::count(header.elements, "vertex", &PlyElement::name) != 1) {
    source.refuse("needs exactly one element 'vertex'");
  }
  for (const PlyElement& element : header.elements) {
    if (element.count == 0) continue;
    source.at_line(element.line);
    if (element.count > lines.rest().size()) {
      source.refuse(fmt::format("is cut short: its header promises {} records of {}", element.count,
                                quote(element.name)));
    }
    for (std::size_t axis = 0; axis < 3 && element.name == "vertex"; ++axis) {
      if (std::ranges::count(element.properties, axis, &PlyProperty::axis) != 1) {
        source.refuse("a vertex needs the properties x, y and z");
      }
    }
  }
}

double PlyValues::take(Scalar type) {
  const std::string_view raw = take_raw(type);
  if (order_) return type.read(raw, *order_);
  const auto number = parse_real(raw);
  if (!number) source_.refuse(quote(raw) + " is not a number");
  return *number;
}

std::size_t PlyValues::take_length(const PlyProperty& property) {
  if (!property.length_type) return 1;
  const double length = take(*property.length_type);
  if (!(length >= 0 && length < 1e15 && length == std::floor(length))) {
    source_.refuse(fmt::format("{} is not the length of a list", length));
  }
  return static_cast<std::size_t>(length);
}

void PlyValues::skip(const PlyProperty& property) {
  for (std::size_t left = take_length(property); left > 0; --left) take_raw(property.type);
}

void PlyValues::end_record() const {
  if (!order_ && !text::trimmed(rest_).empty()) {
    source_.refuse("a record has more values than the header declares");
  }
}

void PlyValues::end_file() {
  const std::string_view left = text::trimmed(order_ ? rest_ : lines_.rest());
  if (left.find_first_not_of(std::string_view("\0\x1a", 2)) != left.npos) {
    source_.refuse("holds more records than its header declares");
  }
}

std::string_view PlyValues::take_raw(Scalar type) {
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

}  // namespace vernier::meshes
