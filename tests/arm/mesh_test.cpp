#include <cstring>

#include "arm/cell.hpp"

namespace vernier::test {
namespace {

/// A cell whose scene is one mesh file.
struct MeshCell : ArmCell {
  MeshCell(const std::string& name, const std::string& content, const std::string& keys = "")
      : ArmCell(rod_robot(), "[[map.object]]\nmesh = '" + name + "'\n" + keys) {
    write(name, content);
  }
  collision::Box bounds() { return mesh_bounds(scene().bodies[0]); }
};

/// Each mesh here is this triangle: (0, 0, 0), (1, 0, 0), (0, 2, 3).
std::string binary_stl(std::uint32_t promised, const std::string& title = "binary", float x = 1) {
  const std::array<float, 12> numbers{0, 0, 0, 0, 0, 0, x, 0, 0, 0, 2, 3};
  std::string bytes = title;
  bytes.resize(134);
  std::memcpy(&bytes[80], &promised, 4);
  std::memcpy(&bytes[84], numbers.data(), sizeof numbers);
  return bytes;
}

const std::string text_stl =
    "solid t\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1e0 0 0\nvertex 0 2 3\n"
    "endloop\nendfacet\nendsolid t";

/// In millimetres.
std::string collada(const std::string& up, const std::string& node, int count = 9) {
  return fmt::format(R"(<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit name="millimetre" meter="0.001"/><up_axis>{}</up_axis></asset>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="a" count="{}">0 0 0 1000 0 0 0 2000 3000</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n">{}</node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)",
                     up, count, node);
}

const std::string instance = "<instance_geometry url='#g'/>";

TEST_CASE("one triangle reads alike in each format and encoding") {
  std::string wide = "\xff\xfe";
  for (const char c : text_stl) wide += {c, '\0'};
  const std::vector<std::pair<std::string, std::string>> files{
      {"a.stl", binary_stl(1)},
      {"a.STL", binary_stl(1, "solid, says this binary file")},
      {"a.stl", text_stl},
      {"a.stl", "\xef\xbb\xbf" + text_stl},
      {"a.stl", wide},
      {"a.obj", "mtllib gone.mtl\r\n  v 0 0 0\r\nv\t1 0 0 # x\r\n\r\nv 0 2 3\r\nf 1 2 3"},
      {"a.dae", collada("Z_UP", instance)},
      {"a.dae", collada("Y_UP", instance)}};
  for (const auto& [name, content] : files) {
    CAPTURE(name, content.substr(0, 30));
    const collision::Box box = MeshCell(name, content).bounds();
    CHECK((is_near(box.low, {0, 0, 0}) && is_near(box.high, {1, 2, 3})));
  }
}

TEST_CASE("COLLADA node transforms apply in the file's units") {
  MeshCell cell("a.dae", collada("Z_UP", "<translate>0 0 500</translate>" + instance));
  CHECK(is_near(cell.bounds().high, {1, 2, 3.5}));
}

TEST_CASE("a negative scale mirrors a link's mesh") {
  ArmCell cell(urdf_link("base") + urdf_link("arm", "mesh filename='a.stl' scale='1 -1 2'") +
               urdf_joint("j", "revolute", "base", "arm"));
  cell.write("a.stl", text_stl);
  const collision::Box box = mesh_bounds(cell.robot().bodies[1]);
  CHECK((is_near(box.low, {0, -2, 0}) && is_near(box.high, {1, 0, 6})));
}

TEST_CASE("a mesh that looks like millimetres gets a hint") {
  CHECK_THAT(MeshCell("a.obj", cube_obj(300)).warnings(), Mentions("millimetres"));
  CHECK(MeshCell("a.obj", cube_obj(300), "scale = [1e-3, 1e-3, 1e-3]").warnings().empty());
}

TEST_CASE("a broken mesh is refused by name") {
  const std::vector<std::array<std::string, 3>> cases{
      {"a.stl", binary_stl(4'000'000'000), "promises 4000000000 triangles"},
      {"a.stl", binary_stl(2, "solid"), "promises 2 triangles"},
      {"a.stl", binary_stl(1, "", std::nanf("")), "not a number"},
      {"a.stl", text_stl.substr(0, 88), "cut short"},
      {"a.stl", "", "cut short"},
      {"a.stl", "solid\nfacet\nvertex 0 0 0\nendfacet\nendsolid", "three vertices"},
      {"a.obj", "v 0 0\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "three numbers"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2", "three corners"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n", "not a mesh"},
      {"a.dae", collada("Z_UP", "<node id='bone'/>"), "no triangles"},
      {"a.dae", collada("Z_UP", instance, 2'000'000'000), "promises"},
      {"a.dae", collada("Z_UP", "<instance_node url='#n'/>"), "nesting"},
      {"a.dae", collada("Z_UP", instance + "<instance_geometry url='b.dae#g'/>"), "b.dae#g"},
      {"a.step", "ISO-10303-21;", ".stl, .obj or .dae"}};
  for (const auto& [name, content, cause] : cases) {
    CHECK_THAT(MeshCell(name, content).refusal(), Mentions(name) && Mentions(cause));
  }
}

TEST_CASE("the limit on triangles covers the whole scene") {
  const std::string twice = "[[map.object]]\nmesh = 'a.obj'\n[limits]\ntriangles = ";
  CHECK(MeshCell("a.obj", cube_obj(1), twice + "24").refusal().empty());
  CHECK_THAT(MeshCell("a.obj", cube_obj(1), twice + "23").refusal(), Mentions("triangles"));
}

}  // namespace
}  // namespace vernier::test
