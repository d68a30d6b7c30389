// STL, binary and ASCII.
#include <fmt/format.h>

#include "lib/formats/meshes/encoding.hpp"
#include "lib/formats/meshes/formats.hpp"
#include "text/text.hpp"

namespace vernier::meshes {
namespace {

/// A title of 80 bytes, and the number of triangles.
constexpr std::size_t stl_header_size = 84;
/// A normal and three vertices as floats, and two spare bytes.
constexpr std::size_t stl_record_size = 50;

std::size_t promised_triangles(std::string_view bytes) {
  return static_cast<std::size_t>(uint32.read(bytes.substr(stl_header_size - uint32.size)));
}

/// The word "solid" does not tell, since many binary titles begin with it too.
bool is_binary_stl(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < stl_header_size) return false;
  if (bytes.size() == stl_header_size + stl_record_size * promised_triangles(bytes)) return true;
  const bool is_utf32 = bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv);
  // Other text, even UTF-16, never has two zeros running. A count or a first record nearly must.
  return !is_utf32 && bytes.substr(stl_header_size - 8, 200).find("\0\0"sv) != bytes.npos;
}

Mesh read_binary_stl(std::string bytes, Source& source) {
  const std::size_t count = promised_triangles(bytes);
  const std::size_t size = stl_header_size + stl_record_size * count;
  // Extra bytes that could be triangles mean that the count is wrong.
  if (bytes.size() < size || (bytes.size() >= size + stl_record_size &&
                              !is_padding(std::string_view(bytes).substr(size)))) {
    source.refuse(
        fmt::format("its header promises {} triangles, which take {} bytes, but it has {}", count,
                    size, bytes.size()));
  }
  if (bytes.size() > size) {
    source.warn(fmt::format("{} bytes after the last triangle are ignored", bytes.size() - size));
  }
  source.check_limit("triangles", count);
  // The file repeats each vertex about six times, so they are merged as they are read.
  geometry::VertexTable table(count / 2);
  std::vector<std::uint32_t> corners;
  corners.reserve(3 * count);
  for (std::size_t record = stl_header_size; record < size; record += stl_record_size) {
    source.step();
    const auto number = [&](std::size_t i) {
      return read_float(&bytes[record + i * float32.size]);
    };
    for (std::size_t i = 3; i < 12; i += 3)
      corners.push_back(table.find_or_add({number(i), number(i + 1), number(i + 2)}));
  }
  std::string().swap(bytes);
  MeshBuilder builder(source, {std::move(table).vertices(), std::move(corners)});
  builder.check_single_precision();
  return std::move(builder).take();
}

Mesh read_ascii_stl(Source& source) {
  constexpr const char* bad_facet = "a facet needs three vertices of three numbers";
  const std::string content = text::lower_case(source.text());
  MeshBuilder builder(source);
  Ring corners;
  bool in_facet = false;
  bool ended = false;
  const auto end_facet = [&] {
    if (in_facet && corners.size() != 3) source.refuse(bad_facet);
    builder.add_faces(Topology::triangles, corners);
    corners.clear();
    in_facet = false;
  };
  text::Lines lines(content);
  while (const auto line = lines.next()) {
    source.at_line(lines.number());
    std::string_view rest = *line;
    for (auto word = text::take_word(rest); !word.empty(); word = text::take_word(rest)) {
      // Some programs write "end facet" and "end solid".
      const bool is_end = word.starts_with("end");
      if (is_end) word = word.size() == 3 ? text::take_word(rest) : word.substr(3);
      if (word == "vertex") {
        const auto point = take_point(rest);
        std::string_view beyond = rest;
        const std::string_view extra = text::take_word(beyond);
        if (!point || (!extra.empty() && parse_real(extra))) source.refuse(bad_facet);
        corners.push_back(builder.add_vertex(*point));
        in_facet = true;
        ended = false;
      } else if (word == "facet") {
        end_facet();
        in_facet = !is_end;
        ended = false;
      } else if (word == "solid") {
        end_facet();
        ended = is_end;
        // A name follows, up to the end of the line or, in a file of one line, the next facet.
        const bool has_facets = rest.find("endfacet") != rest.npos;
        rest.remove_prefix(has_facets ? rest.find("facet") : rest.size());
      }
    }
  }
  if (!ended) source.refuse("is cut short, or is not an STL file: it does not end with 'endsolid'");
  return builder.finish();
}

}  // namespace

Mesh read_stl(Source& source) {
  std::string bytes = source.bytes();
  if (is_binary_stl(bytes)) return read_binary_stl(std::move(bytes), source);
  std::string().swap(bytes);
  return read_ascii_stl(source);
}

}  // namespace vernier::meshes
