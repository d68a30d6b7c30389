// The Point Cloud Library's format, versions .5 to .7: ascii, binary and binary_compressed.
#include <fmt/format.h>
#if WITH_LZF
#include <lzf.h>
#endif

#include <map>

#include "lib/formats/clouds/cloud_file.hpp"
#include "lib/formats/meshes/encoding.hpp"
#include "text/text.hpp"

namespace vernier::clouds {
namespace {

using meshes::quote;
using meshes::Scalar;
using meshes::Source;

/// One of x, y and z, and how many values and bytes of a point come before it.
struct PcdCoordinate {
  Scalar type{};
  std::size_t values_before = 0;
  std::size_t bytes_before = 0;
  /// Of those bytes, the padding: fields named "_", which compressed data leaves out.
  std::size_t padding_before = 0;
};

struct PcdLayout {
  std::array<PcdCoordinate, 3> coordinates{};
  /// Of one point.
  std::size_t values = 0;
  std::size_t bytes = 0;
  std::size_t padding = 0;
};

class PcdHeader {
 public:
  /// Leaves `lines` after the line DATA.
  PcdHeader(text::Lines& lines, Source& source) : source_(source) {
    while (!entries_.contains("data")) {
      const auto line = lines.next();
      if (!line) source.refuse("is cut short, or is not a PCD file: it has no line DATA");
      source.at_line(lines.number());
      read_entry(text::lower_case(line->substr(0, line->find('#'))));
    }
    source.at_line(0);
  }

  std::string encoding() const { return words("data").empty() ? "" : words("data").front(); }

  std::size_t point_count() const {
    const std::size_t width = whole_number("width", 0, 0);
    const std::size_t height = whole_number("height", 0, 1);
    const std::size_t count = whole_number("points", 0, width * height);
    if (words("width").empty() && words("points").empty())
      source_.refuse("has neither POINTS nor WIDTH");
    if (!words("width").empty() && count != width * height) {
      source_.refuse(
          fmt::format("POINTS is {}, but WIDTH times HEIGHT is {}", count, width * height));
    }
    source_.check_limit("points", count);
    return count;
  }

  PcdLayout layout() const {
    const std::vector<std::string>& names = words("fields");
    for (const char* key : {"size", "type", "count"}) {
      if (!words(key).empty() && words(key).size() != names.size())
        source_.refuse("SIZE, TYPE and COUNT each need one value for each of FIELDS");
    }
    for (const char* name : {"x", "y", "z"}) {
      if (std::ranges::count(names, name) != 1)
        source_.refuse("FIELDS must name each of x, y and z once");
    }
    PcdLayout layout;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::size_t size = whole_number("size", i, 4);
      const std::size_t count = whole_number("count", i, 1);
      if (size > 8) source_.refuse(fmt::format("a field cannot have a SIZE of {}", size));
      if (names[i] == "x" || names[i] == "y" || names[i] == "z") {
        if (count != 1) source_.refuse("x, y and z must each have a COUNT of 1");
        layout.coordinates.at(names[i][0] - 'x') = {scalar(i, size), layout.values, layout.bytes,
                                                    layout.padding};
      }
      layout.values += count;
      layout.bytes += size * count;
      if (names[i] == "_") layout.padding += size * count;
    }
    return layout;
  }

 private:
  void read_entry(std::string_view line) {
    std::string key(text::take_word(line));
    if (key.empty()) return;
    if (key == "columns") key = "fields";
    constexpr std::array known{"version", "fields", "size",      "type",   "count",
                               "width",   "height", "viewpoint", "points", "data"};
    if (std::ranges::count(known, key) == 0) {
      if (entries_.empty()) source_.refuse("is not a PCD file: it begins with " + quote(key));
      return source_.warn(fmt::format("the unknown header line {} is ignored", quote(key)));
    }
    if (entries_.contains(key)) source_.refuse(quote(key) + " is given twice");
    std::vector<std::string>& values = entries_[key];
    while (!text::trimmed(line).empty()) values.emplace_back(text::take_word(line));
    constexpr std::array<double, 7> at_origin{0, 0, 0, 1, 0, 0, 0};
    if (key == "viewpoint" && !std::ranges::equal(values, at_origin, {}, meshes::parse_real)) {
      source_.warn(
          "as in PCL's loader, VIEWPOINT does not move the points; place them with the object's "
          "position and quaternion");
    }
  }

  const std::vector<std::string>& words(const char* key) const {
    static const std::vector<std::string> none;
    const auto entry = entries_.find(key);
    return entry == entries_.end() ? none : entry->second;
  }

  std::size_t whole_number(const char* key, std::size_t index, std::size_t otherwise) const {
    if (words(key).empty()) return otherwise;
    const auto number = text::parse<std::uint32_t>(words(key)[index]);
    if (!number)
      source_.refuse(
          fmt::format("{} must be a whole number, not {}", quote(key), quote(words(key)[index])));
    return *number;
  }

  Scalar scalar(std::size_t field, std::size_t size) const {
    const std::string type = words("type").empty() ? "f" : words("type")[field];
    if (type == "f" && (size == 4 || size == 8)) return {Scalar::Kind::real, size};
    if ((type == "i" || type == "u") && (size == 1 || size == 2 || size == 4)) {
      return {type == "i" ? Scalar::Kind::signed_integer : Scalar::Kind::unsigned_integer, size};
    }
    source_.refuse(fmt::format("a coordinate cannot be of TYPE {} and SIZE {}", quote(type), size));
  }

  Source& source_;
  std::map<std::string, std::vector<std::string>, std::less<>> entries_;
};

[[noreturn]] void refuse_as_short(const Source& source, std::size_t count) {
  source.refuse(fmt::format("is cut short: its header promises {} points", count));
}

Points read_ascii_points(text::Lines& lines, const PcdLayout& layout, std::size_t count,
                         Source& source) {
  Points points;
  std::vector<std::string_view> values;
  while (auto line = lines.next()) {
    source.at_line(lines.number());
    values.clear();
    while (!text::trimmed(*line).empty()) values.push_back(text::take_word(*line));
    if (values.empty() || values[0].starts_with('#')) continue;
    if (points.size() == 3 * count) source.refuse("holds more points than its header declares");
    if (values.size() != layout.values)
      source.refuse(fmt::format("a point has {} values, and the header declares {}", values.size(),
                                layout.values));
    for (const PcdCoordinate& coordinate : layout.coordinates) {
      const auto number = meshes::parse_real(values[coordinate.values_before]);
      if (!number) source.refuse(quote(values[coordinate.values_before]) + " is not a number");
      points.push_back(*number);
    }
  }
  if (points.size() < 3 * count) refuse_as_short(source, count);
  return points;
}

/// Point after point. PCL pads the file with zeros.
Points read_binary_points(std::string_view data, const PcdLayout& layout, std::size_t count,
                          const Source& source) {
  if (data.size() / layout.bytes < count) refuse_as_short(source, count);
  const std::string_view left = text::trimmed(data.substr(count * layout.bytes));
  if (left.find_first_not_of('\0') != left.npos)
    source.refuse("holds more points than its header declares");
  Points points;
  points.reserve(3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    source.step();
    for (const PcdCoordinate& coordinate : layout.coordinates)
      points.push_back(
          coordinate.type.read(data.substr(i * layout.bytes + coordinate.bytes_before)));
  }
  return points;
}

/// The data begins with its packed and its whole size.
std::string decompress(std::string_view data, std::size_t whole_size, const Source& source) {
#if WITH_LZF
  const auto packed_size = static_cast<std::size_t>(meshes::uint32.read(data));
  data.remove_prefix(8);
  if (packed_size > data.size()) source.refuse("is cut short within its compressed data");
  // Three bytes of LZF stand for at most 264.
  if (whole_size / 88 <= packed_size && packed_size > 0) {
    source.check_limit("file_bytes", whole_size);
    std::string whole(whole_size, '\0');
    const auto size = static_cast<unsigned>(whole_size);
    if (lzf_decompress(data.data(), static_cast<unsigned>(packed_size), whole.data(), size) == size)
      return whole;
  }
  source.refuse("its compressed data is damaged");
#else
  source.refuse(fmt::format("has {} bytes compressed into {}, and this build has no liblzf",
                            whole_size, data.size()));
#endif
}

/// Field after field.
Points read_compressed_points(std::string_view data, const PcdLayout& layout, std::size_t count,
                              const Source& source) {
  if (data.size() < 8) refuse_as_short(source, count);
  const auto size = static_cast<std::size_t>(meshes::uint32.read(data.substr(4)));
  const bool is_padded = size / count == layout.bytes;
  if (size % count != 0 || (!is_padded && size / count != layout.bytes - layout.padding)) {
    source.refuse(fmt::format(
        "its compressed data holds {} bytes, which does not fit {} points of its fields", size,
        count));
  }
  const std::string whole = decompress(data, size, source);
  Points points(3 * count);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const PcdCoordinate& coordinate = layout.coordinates[axis];
    const std::size_t first =
        count * (coordinate.bytes_before - (is_padded ? 0 : coordinate.padding_before));
    for (std::size_t i = 0; i < count; ++i) {
      source.step();
      points[3 * i + axis] =
          coordinate.type.read(std::string_view(whole).substr(first + i * coordinate.type.size));
    }
  }
  return points;
}

bool is_binary_pcd(std::string_view bytes) {
  for (text::Lines lines(bytes); auto line = lines.next();) {
    if (text::lower_case(text::take_word(*line).substr(0, 5)) == "data")
      return text::lower_case(text::take_word(*line)).starts_with("binary");
  }
  return false;
}

}  // namespace

Points read_pcd(Source& source) {
  std::string content = source.bytes();
  if (!is_binary_pcd(content)) content = source.text();
  text::Lines lines(content);
  const PcdHeader header(lines, source);
  const PcdLayout layout = header.layout();
  const std::size_t count = header.point_count();
  if (header.encoding() == "ascii") return read_ascii_points(lines, layout, count, source);
  if (header.encoding() == "binary") return read_binary_points(lines.rest(), layout, count, source);
  if (header.encoding() != "binary_compressed")
    source.refuse("DATA must be ascii, binary or binary_compressed");
  return count == 0 ? Points() : read_compressed_points(lines.rest(), layout, count, source);
}

}  // namespace vernier::clouds
