// Wavefront OBJ.
#include <fmt/format.h>

#include "lib/formats/meshes/encoding.hpp"
#include "lib/formats/meshes/formats.hpp"
#include "text/text.hpp"

namespace vernier::meshes {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// Calls `visit(keyword, arguments)` for each statement, without comments, and with the lines that
/// a backslash continues joined. The keyword is in lower case.
template <class Visit>
void for_each_statement(std::string_view content, Source& source, const Visit& visit) {
  const auto uncommented = [](std::string_view line) { return line.substr(0, line.find('#')); };
  std::string joined;
  text::Lines lines(content);
  while (const auto line = lines.next()) {
    source.at_line(lines.number());
    std::string_view rest = text::trimmed(uncommented(*line));
    // A name may end in a backslash, and must not swallow the next vertex.
    std::string_view name = rest;
    if (rest.ends_with('\\') && !is_among(text::take_word(name), {"g", "o", "mtllib", "usemtl"})) {
      joined = rest;
      while (joined.ends_with('\\')) {
        joined.back() = ' ';
        joined += text::trimmed(uncommented(lines.next().value_or("")));
      }
      rest = joined;
    }
    const std::string keyword = text::lower_case(text::take_word(rest));
    if (!keyword.empty()) visit(keyword, rest);
  }
}

Vector3 obj_vertex(std::string_view numbers, Source& source) {
  const auto point = take_point(numbers);
  if (!point) source.refuse("a vertex needs three numbers");
  // One more number is a weight, which only curves use. Three or four are a colour.
  std::size_t extras = 0;
  std::optional<double> last;
  for (auto word = text::take_word(numbers); !word.empty(); word = text::take_word(numbers)) {
    last = parse_real(word);
    if (!last) source.refuse(fmt::format("a vertex has {}, which is not a number", quote(word)));
    ++extras;
  }
  if (extras == 1 && last != 1.0) {
    source.warn("a vertex's fourth number is ignored; ROS would divide x, y and z by it");
  }
  if (extras == 2 || extras > 4) source.warn("a vertex's numbers after x, y and z are ignored");
  return *point;
}

/// Of `total` vertices in the file, `before` come before the face. Negative indices count back.
void read_obj_face(std::string_view words, std::int64_t before, std::int64_t total, Ring& corners,
                   const Source& source) {
  corners.clear();
  for (auto word = text::take_word(words); !word.empty(); word = text::take_word(words)) {
    const auto number = text::parse<std::int64_t>(word.substr(0, word.find('/')));
    if (!number || *number == 0 || *number > total || *number < -before) {
      source.refuse(fmt::format("a face uses vertex {}, but there are {}, numbered from 1",
                                quote(word), number.value_or(0) < 0 ? before : total));
    }
    corners.push_back(static_cast<std::uint32_t>(*number < 0 ? before + *number : *number - 1));
  }
  if (corners.size() < 3) source.refuse("a face needs three corners");
}

/// For a statement that is neither a vertex nor a face.
void report_statement(const std::string& keyword, Source& source) {
  if (is_among(keyword,
               {"vn",       "vt",       "vp",         "vc",        "g",      "o",     "s",
                "mg",       "usemtl",   "mtllib",     "usemap",    "maplib", "lod",   "bevel",
                "c_interp", "d_interp", "shadow_obj", "trace_obj", "ctech",  "stech", "cstype",
                "deg",      "bmat",     "step",       "parm",      "end",    "\x1a"})) {
    return;
  }
  if (is_among(keyword, {"l", "p", "curv", "curv2"})) {
    return source.warn_of_no_surface("lines, curves and points");
  }
  if (is_among(keyword, {"surf", "bsp", "bzp", "cdp"})) {
    source.refuse(quote(keyword) + " is a free-form surface; export it as polygons");
  }
  if (keyword == "call") source.refuse("'call' takes in another file; export one whole file");
  // Skipping a vertex would renumber all the later ones, and skipping a face would leave a hole.
  std::string plain = keyword;
  std::erase_if(plain, [](char c) { return c < 'a' || c > 'z'; });
  if (plain == "v" || plain == "f") {
    source.refuse(quote(keyword) + " looks like a damaged vertex or face");
  }
  source.warn(fmt::format("the unknown statement {} is ignored", quote(keyword)));
}

}  // namespace

Mesh read_obj(Source& source) {
  const std::string content = source.text();
  MeshBuilder builder(source);
  // The vertices are read first, since a face may use later ones.
  for_each_statement(content, source, [&](std::string_view keyword, std::string_view rest) {
    if (keyword == "v") builder.add_vertex(obj_vertex(rest, source));
  });
  const auto total = static_cast<std::int64_t>(builder.vertex_count());
  std::int64_t before = 0;
  Ring corners;
  for_each_statement(content, source, [&](const std::string& keyword, std::string_view rest) {
    if (keyword == "v") {
      ++before;
    } else if (keyword == "f" || keyword == "fo") {
      read_obj_face(rest, before, total, corners, source);
      builder.add_faces(Topology::polygon, corners);
    } else {
      report_statement(keyword, source);
    }
  });
  return builder.finish();
}

}  // namespace vernier::meshes
