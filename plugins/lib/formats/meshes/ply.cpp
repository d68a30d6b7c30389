// A PLY file as a mesh.
#include <fmt/format.h>

#include "lib/formats/meshes/formats.hpp"
#include "lib/formats/meshes/ply_file.hpp"

namespace vernier::meshes {
namespace {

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
        values.skip_records(element);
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

  void check_header() {
    if (std::ranges::none_of(header_.elements, has_faces)) {
      source_.refuse(
          "has no faces; a point cloud is not a mesh, so give it as an object's `cloud`");
    }
    check_ply_elements(header_, lines_, source_);
    for (const PlyElement& element : header_.elements) {
      if (element.count == 0 || element.name == "vertex") continue;
      source_.at_line(element.line);
      if (has_faces(element)) {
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

  void read_vertices(const PlyElement& element, PlyValues& values) {
    single_precision_ =
        header_.order && std::ranges::any_of(element.properties, [](const PlyProperty& property) {
          return property.axis() < 3 && property.type.kind == Scalar::Kind::real &&
                 property.type.size == float32.size;
        });
    values.read_vertices(element, [&](const Vector3& point) { builder_.add_vertex(point); });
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
    values.read_records(element, take, add);
  }

  Source& source_;
  MeshBuilder builder_;
  text::Lines lines_;
  PlyHeader header_;
  bool single_precision_ = false;
};

}  // namespace

Mesh read_ply(Source& source) {
  const std::string content = ply_content(source);
  return PlyReader(content, source).read();
}

}  // namespace vernier::meshes
