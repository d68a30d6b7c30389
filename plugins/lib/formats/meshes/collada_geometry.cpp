// A COLLADA <geometry>: its vertices, and the primitives that join them.
#include <fmt/format.h>

#include "lib/formats/meshes/collada_file.hpp"

namespace vernier::meshes {
namespace {

class ColladaGeometry {
 public:
  ColladaGeometry(const ColladaFile& file, const Element& mesh)
      : file_(file), mesh_(mesh), builder_(file.at(mesh)) {}

  Mesh read() {
    for (const Element* child : children(mesh_)) {
      const std::string_view name = child->Name();
      if (name == "triangles" || name == "polylist" || name == "polygons" || name == "tristrips" ||
          name == "trifans") {
        read_primitives(*child);
      } else if (name == "lines" || name == "linestrips") {
        file_.at(*child).warn_of_no_surface("lines");
      } else if (name != "source" && name != "vertices" && name != "extra") {
        file_.at(*child).warn(fmt::format("the unknown element <{}> is ignored", name));
      }
    }
    return builder_.finish();
  }

 private:
  /// The builder's vertices that came from one <vertices>.
  struct Range {
    std::uint32_t first = 0;
    std::size_t count = 0;
  };

  /// A <p> has `stride` indices for each corner, and the vertex's is at `offset` among them.
  struct Layout {
    Range vertices;
    std::size_t offset = 0;
    std::size_t stride = 1;
  };

  /// Where x, y and z are in each record of an accessor. A <param> with no name is a gap.
  std::array<std::size_t, 3> columns_of(const Element& accessor) const {
    std::vector<std::string> names;
    std::vector<std::size_t> named;
    for (const Element* param : children(accessor, "param")) {
      names.push_back(attribute(*param, "name"));
      if (!names.back().empty()) named.push_back(names.size() - 1);
    }
    if (named.empty()) return {0, 1, 2};
    if (named.size() < 3) file_.at(accessor).refuse("a position needs three named <param>s");
    const auto column = [&](const char* name) {
      return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    };
    const std::array by_name{column("X"), column("Y"), column("Z")};
    if (std::ranges::max(by_name) < names.size()) return by_name;
    return {named[0], named[1], named[2]};
  }

  Range read_vertices(const Element& vertices) {
    const Element& source = file_.target(file_.input(vertices, "POSITION"), "source", "source");
    const Element& accessor = file_.child(file_.child(source, "technique_common"), "accessor");
    const Element* integers = file_.find(accessor, "source", "int_array");
    const std::vector<double> values = file_.numbers(
        integers != nullptr ? *integers : file_.target(accessor, "source", "float_array"));
    const auto columns = columns_of(accessor);
    const std::size_t width = std::ranges::max(columns) + 1;
    const std::size_t offset = file_.whole(accessor, "offset", 0);
    const std::size_t stride = file_.whole(accessor, "stride", 1);
    if (stride < width) file_.at(accessor).refuse("the stride is too short for x, y and z");

    // Some exporters count numbers here instead of records. A face that reaches past the array is
    // still refused.
    const std::size_t held =
        values.size() < offset + width ? 0 : (values.size() - offset - width) / stride + 1;
    const Range range{static_cast<std::uint32_t>(builder_.vertex_count()),
                      std::min(held, file_.whole(accessor, "count", held))};
    const double unit = file_.metres_per_unit(source);
    for (std::size_t i = 0; i < range.count; ++i) {
      const double* const record = &values[offset + i * stride];
      builder_.add_vertex(
          {unit * record[columns[0]], unit * record[columns[1]], unit * record[columns[2]]});
    }
    return range;
  }

  Layout layout_of(const Element& primitives) {
    const Element& input = file_.input(primitives, "VERTEX");
    const Element& vertices = file_.target(input, "source", "vertices");
    if (!ranges_.contains(&vertices)) ranges_[&vertices] = read_vertices(vertices);
    Layout layout{ranges_[&vertices], file_.whole(input, "offset", 0)};
    for (const Element* other : children(primitives, "input")) {
      layout.stride = std::max(layout.stride, file_.whole(*other, "offset", 0) + 1);
    }
    return layout;
  }

  /// The vertices of a <p>, or of the <h> of a hole.
  Ring corners_of(const Element& list, const Layout& layout) const {
    const std::vector<double> indices = file_.numbers(list);
    const Source& source = file_.at(list);
    if (indices.size() % layout.stride != 0) {
      source.refuse(
          fmt::format("<{}> needs {} indices for each corner", list.Name(), layout.stride));
    }
    Ring corners;
    for (std::size_t i = layout.offset; i < indices.size(); i += layout.stride) {
      corners.push_back(layout.vertices.first + builder_.index(indices[i], layout.vertices.count));
    }
    return corners;
  }

  void read_primitives(const Element& primitives) {
    const std::size_t promised = file_.whole(primitives, "count", 0);
    const std::vector<const Element*> lists = children(primitives, "p");
    const std::vector<const Element*> holed = children(primitives, "ph");
    const auto is_blank = [](const Element* list) { return list->NoChildren(); };
    if (promised == 0 && holed.empty() && std::ranges::all_of(lists, is_blank)) return;

    const Layout layout = layout_of(primitives);
    const std::string_view name = primitives.Name();
    std::size_t found = lists.size() + holed.size();
    if (name == "triangles" || name == "polylist") {
      Ring corners;
      for (const Element* list : lists) {
        const Ring more = corners_of(*list, layout);
        corners.insert(corners.end(), more.begin(), more.end());
      }
      if (name == "triangles") builder_.add_faces(Topology::triangles, corners);
      found = name == "triangles" ? corners.size() / 3 : add_polylist(primitives, corners);
    } else {
      const Topology topology = name == "tristrips" ? Topology::strip
                                : name == "trifans" ? Topology::fan
                                                    : Topology::polygon;
      for (const Element* list : lists) builder_.add_faces(topology, corners_of(*list, layout));
      // Exporters differ on whether the count is of strips or of their triangles.
      if (topology != Topology::polygon && !lists.empty()) found = promised;
    }
    for (const Element* polygon : holed) {
      std::vector<Ring> holes;
      for (const Element* hole : children(*polygon, "h"))
        holes.push_back(corners_of(*hole, layout));
      builder_.add_faces(Topology::polygon, corners_of(file_.child(*polygon, "p"), layout), holes);
    }
    if (found < promised) {
      file_.at(primitives)
          .refuse(fmt::format("<{}> promises {} faces, but holds {}", name, promised, found));
    }
  }

  /// Returns the number of polygons.
  std::size_t add_polylist(const Element& polylist, std::span<const std::uint32_t> corners) {
    constexpr const char* mismatch = "<vcount> does not add up to the corners in <p>";
    const Element& vcount = file_.child(polylist, "vcount");
    const std::vector<double> sizes = file_.numbers(vcount);
    for (const double size : sizes) {
      if (!(size >= 0 && size <= static_cast<double>(corners.size()))) {
        file_.at(vcount).refuse(mismatch);
      }
      if (size < 3) file_.at(vcount).warn_of_no_surface("faces of fewer than three corners");
      builder_.add_faces(Topology::polygon, corners.first(static_cast<std::size_t>(size)));
      corners = corners.subspan(static_cast<std::size_t>(size));
    }
    if (!corners.empty()) file_.at(vcount).refuse(mismatch);
    return sizes.size();
  }

  const ColladaFile& file_;
  const Element& mesh_;
  MeshBuilder builder_;
  std::map<const Element*, Range> ranges_;
};

}  // namespace

Mesh read_collada_geometry(const ColladaFile& file, const Element& geometry) {
  for (const Element* child : children(geometry)) {
    const std::string_view name = child->Name();
    if (name == "mesh") return ColladaGeometry(file, *child).read();
    if (name == "spline") {
      file.at(*child).warn_of_no_surface("splines");
    } else if (name != "asset" && name != "extra") {
      file.at(*child).refuse(fmt::format("<{}> is not supported; export it as a <mesh>", name));
    }
  }
  return {};
}

}  // namespace vernier::meshes
