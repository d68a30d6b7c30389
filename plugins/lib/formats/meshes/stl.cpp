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
bool is_binary_stl(const Source& source) {
  const std::string start = source.bytes(stl_header_size + 192);
  const std::string_view bytes = start;
  using namespace std::string_view_literals;
  if (bytes.size() < stl_header_size) return false;
  if (source.size() == stl_header_size + stl_record_size * promised_triangles(bytes)) return true;
  const bool is_utf32 = bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv);
  // Other text, even UTF-16, never has two zeros running. A count or a first record nearly must.
  return !is_utf32 && bytes.substr(stl_header_size - 8).find("\0\0"sv) != bytes.npos;
}

Mesh read_binary_stl(Source& source) {
  const std::size_t count = promised_triangles(source.bytes(stl_header_size));
  const std::size_t size = stl_header_size + stl_record_size * count;
  const std::string extra = source.bytes(std::string::npos, size);
  // Extra bytes that could be triangles mean that the count is wrong.
  if (source.size() < size || (extra.size() >= stl_record_size && !is_padding(extra))) {
    source.refuse(
        fmt::format("its header promises {} triangles, which take {} bytes, but it has {}", count,
                    size, source.size()));
  }
  if (!extra.empty())
    source.warn(fmt::format("{} bytes after the last triangle are ignored", extra.size()));
  source.check_limit("triangles", count);
  // The file repeats each vertex about six times, so they are merged as they are read.
  geometry::VertexTable table(count / 2);
  std::vector<std::uint32_t> corners;
  corners.reserve(3 * count);
  // Fresh memory for the whole file would cost as much time as merging does.
  constexpr std::size_t piece_size = 2048 * stl_record_size;
  for (std::size_t first = stl_header_size; first < size; first += piece_size) {
    const std::string piece = source.bytes(std::min(piece_size, size - first), first);
    for (std::size_t record = 0; record + stl_record_size <= piece.size();
         record += stl_record_size) {
      source.step();
      const auto number = [&](std::size_t i) {
        return read_float(&piece[record + i * float32.size]);
      };
      for (std::size_t i = 3; i < 12; i += 3)
        corners.push_back(table.find_or_add({number(i), number(i + 1), number(i + 2)}));
    }
  }
  if (corners.size() != 3 * count) source.refuse("became shorter while it was read");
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
  return is_binary_stl(source) ? read_binary_stl(source) : read_ascii_stl(source);
}

}  // namespace vernier::meshes
