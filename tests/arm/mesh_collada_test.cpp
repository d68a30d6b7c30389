#include "arm/mesh_cell.hpp"

namespace vernier::test {
namespace {

const std::string instance = "<instance_geometry url='#g'/>";
const std::string one_triangle =
    "<triangles count='1'><input semantic='VERTEX' source='#v' offset='0'/><p>0 1 "
    "2</p></triangles>";

/// The triangle (0, 0, 0), (1, 0, 0), (0, 2, 3), in millimetres. The node is on line 10.
std::string collada(const std::string& node = instance) {
  return fmt::format(R"(<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit name="millimetre" meter="0.001"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="a" count="9">0 0 0 1000 0 0 0 2000 3000</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
{}</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n">{}</node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)",
                     one_triangle, node);
}

/// The triangle, skinned to two joints that were bound 1 m up. The second is now at `height` mm.
std::string skinned_collada(int height) {
  const std::string down = "1 0 0 0 0 1 0 0 0 0 1 -1000 0 0 0 1 ";
  return with(
      collada(fmt::format("<instance_controller url='#c'><skeleton>#n</skeleton>"
                          "</instance_controller><node sid='j'><translate>0 0 1000</translate>"
                          "</node><node sid='k'><translate>0 0 {}</translate></node>",
                          height)),
      "<scene>",
      "<library_controllers><controller id='c'><skin source='#g'><bind_shape_matrix>"
      "1 0 0 500 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix><source id='js'><Name_array>j k"
      "</Name_array></source><source id='ms'><float_array>" +
          down + down +
          "</float_array></source><joints><input semantic='JOINT' source='#js'/>"
          "<input semantic='INV_BIND_MATRIX' source='#ms'/></joints></skin></controller>"
          "</library_controllers><scene>");
}

const std::string other_scene = "<visual_scene id='t'/><visual_scene id=\"s\">";
const std::string scene_choice = "<scene><instance_visual_scene url=\"#s\"/></scene>";

TEST_CASE("COLLADA's units, transforms and accessors place a triangle") {
  const std::string metres = "<asset><unit meter='1'/></asset>";
  const std::vector<std::pair<std::string, Vector3>> cases{
      {collada(), {1, 2, 3}},
      {with(collada(), "Z_UP", "Y_UP"), {1, 2, 3}},
      {with(collada(), "0.001", "0,01"), {10, 20, 30}},
      {with(collada(), "1000 0 0 0 2000", "+.1e4 0. <!-- x --> 0 0 2000,0"), {1, 2, 3}},
      {with(collada(), "<mesh>", "<asset><unit meter='0.0001'/></asset><mesh>"), {0.1, 0.2, 0.3}},
      {collada("<translate>0 0 500</translate>" + instance), {1, 2, 3.5}},
      {collada(metres + "<translate>0 0 5400000.001</translate>" + instance), {1, 2, 5400003.001}},
      {collada("<rotate>0 0 2 90</rotate><scale>2 1 1</scale>" + instance), {0, 2, 3}},
      {collada("<matrix>1 1 0 500 0 1 0 0 0 0 1 0 0 0 0 1</matrix>" + instance), {2.5, 2, 3}},
      {collada("<lookat>1000 0 0 0 0 0 1 0 1</lookat>" + instance), {4, 1, 2}},
      {collada("<skew>0 0 1 0 1 0 0</skew>" + instance), {1, 2, 3}},
      {collada(instance + "<node><skew>9 0 1 0 1 0 0</skew></node>"), {1, 2, 3}},
      {collada("<node id='m'>" + instance +
               "</node><node><scale>2 2 2</scale><instance_node url='#m'/></node>"),
       {2, 4, 6}},
      {with(with(with(collada(), "0 0 0 1000 0 0 0 2000 3000",
                      "9 9 0 9 0 0 1000 9 0 0 0 9 2000 3000"),
                 "stride=\"3\"", "stride='4' offset='2'"),
            "<param name=\"Y\"", "<param/><param name='Y'"),
       {1, 2, 3}},
      {with(collada(), "<visual_scene id=\"s\">", other_scene), {1, 2, 3}},
      {with(collada(), scene_choice, ""), {1, 2, 3}},
      {skinned_collada(1000), {1.5, 2, 3}}};
  for (const auto& [content, high] : cases) {
    CAPTURE(content);
    CHECK(is_near(MeshCell("a.dae", content).bounds().high, high));
  }
}

TEST_CASE("each kind of COLLADA primitive covers its own area") {
  // 3-----------2
  // | 7-6  11-10|
  // | 4-5   8-9 |
  // 0-----------1
  const std::string plate =
      with(with(with(collada(), "0.001", "1"), "count=\"3\"", "count='12'"),
           "0 0 0 1000 0 0 0 2000 3000",
           "0 0 0 5 0 0 5 3 0 0 3 0  1 1 0 2 1 0 2 2 0 1 2 0  3 1 0 4 1 0 4 2 0 3 2 0");
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {"tristrips", "<p>0 1 3 2</p>", 15},
      {"trifans", "<p>0 1 2 3</p>", 15},
      {"polylist", "<vcount>5</vcount><p>2 6 3 0 1</p>", 12.5},
      {"polygons", "<p>4 5 6 7</p><p>8 9 10</p>", 1.5},
      {"polygons", "<ph><p>0 1 2 3</p><h>4 5 6 7</h><h>11 10 9 8</h></ph>", 13},
      {"triangles", "<input semantic='TANGENT' source='#p' offset='1'/><p>0 9 1 9 2 9</p>", 7.5}};
  for (const auto& [kind, lists, area] : cases) {
    CAPTURE(lists);
    MeshCell cell("a.dae", with(plate, one_triangle,
                                fmt::format("<{0} count='1'><input semantic='VERTEX' source='#v'/>"
                                            "{1}</{0}>",
                                            kind, lists)));
    CHECK(is_near(cell.vector_area(), {0, 0, area}));
    CHECK(cell.warnings().empty());
  }
}

TEST_CASE("COLLADA that has no surface or that moves gets a warning") {
  CHECK_THAT(MeshCell("a.dae", with(collada(), "</mesh>", "<lines/></mesh>")).warnings(),
             Mentions("a.dae:9: lines"));
  const std::string animation = "<library_animations><channel/></library_animations><scene>";
  CHECK_THAT(MeshCell("a.dae", with(collada(), "<scene>", animation)).warnings(),
             Mentions("a.dae:11: <animation>"));
}

TEST_CASE("COLLADA that could give a wrong shape is refused by line") {
  const std::vector<std::array<std::string, 2>> cases{
      {collada("<node id='bone'/>"), "no triangles"},
      {with(collada(), "count=\"9\"", "count='2000000000'"), ":5: the count promises"},
      {with(collada(), "count='1'", "count='2'"), ":9: <triangles> promises 2"},
      {with(collada(), "0 1 2", "0 1 3"), ":9: a face uses vertex 3"},
      {with(collada(), "0.001", "0"), ":3: the meter"},
      {with(collada(), "<mesh>", "<brep/><mesh>"), ":4: <brep>"},
      {with(collada(), "</library_geo", "<geometry id='g'/></library_geo"), "line 4 and line 9"},
      {with(with(collada(), "<visual_scene id=\"s\">", other_scene), scene_choice, ""), "several"},
      {collada("<instance_node url='#n'/>"), "nesting"},
      {collada(instance + "<instance_geometry url='b.dae#g'/>"), "b.dae#g"},
      {collada("<skew>45 0 1 0 1 0 0</skew>" + instance), ":10: <skew>"},
      {collada("<translate>1 2</translate>" + instance), ":10: <translate> needs 3"},
      {collada("<matrix>1 0 0 0 0 1 0 0 0 0 1 0 5 0 0 1</matrix>" + instance), "row by row"},
      {skinned_collada(1500), "bent by its skeleton"}};
  for (const auto& [content, cause] : cases) {
    CHECK_THAT(MeshCell("a.dae", content).refusal(), Mentions("a.dae") && Mentions(cause));
  }
}

}  // namespace
}  // namespace vernier::test
