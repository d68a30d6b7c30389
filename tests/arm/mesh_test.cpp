#include <cstring>

#include "arm/mesh_cell.hpp"

namespace vernier::test {
namespace {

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

std::string text_ply(const std::string& records, const std::string& faces = "1") {
  return "ply\r\nformat ascii 1.0\ncomment x\nelement vertex 3\nproperty float x\n"
         "property float y\nproperty float z\nelement face " +
         faces + "\nproperty list uchar int vertex_indices\nend_header\n" + records;
}

/// With properties of several types, and some that are not geometry.
std::string binary_ply(std::endian order) {
  std::string bytes = fmt::format(
      "ply\nformat binary_{}_endian 1.0\nelement vertex 3\nproperty double x\nproperty uchar red\n"
      "property float y\nproperty short z\nelement face 1\nproperty list uchar float texcoord\n"
      "property list uchar uint vertex_index\nend_header\n",
      order == std::endian::big ? "big" : "little");
  const auto put = [&](auto... values) { ((bytes += bytes_of(values, order)), ...); };
  put(0.0, '\n', 0.0F, short{0}, 1.0, '\r', 0.0F, short{0}, 0.0, ' ', 2.0F, short{3});
  put('\1', 0.5F, '\3', 0, 1, 2);
  return bytes;
}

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
      {"a.stl",
       "SOLID FACET NORMAL 0 0 0 VERTEX 0 0 0 VERTEX 1 0 0 VERTEX 0 2 3 ENDFACET ENDSOLID"},
      {"a.obj", "v 0 0 0 1 0 0\nv 1 0 \\\n 0\nv 0 2 3\nvn 0 0 1\nf 1//1 -2/1/1 \\\n3/1"},
      {"a.obj", "o C:\\parts\\\nv 0 0 0\nf 1 2 3\nv 1 0 0\nv 0 2 3\nv nan nan nan"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n3 0 1 2")},
      {"a.PLY", binary_ply(std::endian::little)},
      {"a.ply", binary_ply(std::endian::big)},
      {"a.ply",
       "ply\nformat ascii 1.0\nelement tristrips 1\nproperty list int int vertex_indices\n"
       "element vertex 3\nproperty float z\nproperty float y\nproperty float x\nend_header\n"
       "4 0 1 2 -1\n0 0 0\n0 0 1\n3 2 0\n"}};
  for (const auto& [name, content] : files) {
    CAPTURE(name, content.substr(0, 30));
    const geometry::Box box = MeshCell(name, content).bounds();
    CHECK((is_near(box.low, {0, 0, 0}) && is_near(box.high, {1, 2, 3})));
  }
}

TEST_CASE("a number reads alike in each spelling, to double precision") {
  const std::vector<std::pair<std::string, double>> spellings{
      {".5", 0.5},
      {"5.", 5},
      {"+1", 1},
      {"1E+001", 10},
      {"+.5e1", 5},
      {"0,25", 0.25},
      {"1.5D1", 15},
      {"1e-400", 0},
      {"5400000.001", 5400000.001},
      {"0.50000000000000000000000000000001", 0.5}};
  for (const auto& [x, value] : spellings) {
    CAPTURE(x);
    const std::string obj = fmt::format("v 0 0 0\nv {} 0 0\nv 0 2 3\nf 1 2 3", x);
    const std::string stl = with(text_stl, "1e0", x);
    const std::string ply = text_ply(fmt::format("0 0 0\n{} 0 0\n0 2 3\n3 0 1 2", x));
    CHECK(MeshCell("a.obj", obj).bounds().high[0] == value);
    CHECK(MeshCell("a.stl", stl).bounds().high[0] == value);
    CHECK(MeshCell("a.ply", ply).bounds().high[0] == value);
  }
}

TEST_CASE("an OBJ plate blocks the rod however its vertices are written") {
  for (const char* plate : {"v .5 .1 -1\nv .5 1 -1\nv .5 .5 1\n",
                            "v 0.5 0.1 -1 0.1\nv 0.5 1 -1 0.1\nv 0.5 0.5 1 0.1\n"}) {
    const MeshCell cell("a.obj",
                        fmt::format("v 5 5 5\nv 5 6 5\nv 5 5 6\nf -3 -2 -1\n{}f -3 -2 -1", plate));
    CHECK(cell.objection({0}).empty());
    CHECK_FALSE(cell.objection({0.8}).empty());
  }
}

TEST_CASE("every triangle of a long binary STL is read") {
  const std::uint32_t count = GENERATE(2047, 2048, 2049, 5000);
  std::string bytes = binary_stl(count).substr(0, 84);
  std::vector<double> written;
  for (std::uint32_t i = 1; i <= count; ++i) {
    bytes += binary_stl(1, "", static_cast<float>(i)).substr(84);
    written.push_back(i);
  }
  MeshCell cell("a.stl", bytes + std::string(GENERATE(0, 100), '\0'));
  std::vector<double> read;
  for (const collision::Triangle& triangle : cell.triangles()) read.push_back(triangle[1][0]);
  CHECK(read == written);
}

TEST_CASE("every solid of an ASCII STL is read") {
  MeshCell cell("a.stl", text_stl + "\nsolid empty\nendsolid\n" + with(text_stl, "1e0", "4"));
  CHECK(cell.triangles().size() == 2);
}

/// Twice the triangles' area; infinite if one faces away from `up`.
double doubled_area(const std::vector<collision::Triangle>& triangles, const Vector3& up) {
  double sum = 0;
  for (const auto& [a, b, c] : triangles) {
    const double area = dot(cross(b - a, c - a), up);
    sum += area < -1e-9 ? geometry::infinity : area;
  }
  return sum;
}

TEST_CASE("a face is covered exactly, from whichever corner it starts") {
  using Outline = std::vector<std::array<double, 2>>;
  const std::vector<std::pair<Outline, double>> faces{
      {{{0, 0}, {4, 0}, {4, 2}, {2, 2}, {2, 4}, {0, 4}}, 12},                         // An L
      {{{0, 0}, {2, 1}, {4, 0}, {2, 4}}, 6},                                          // A dart
      {{{0, 0}, {1, 0}, {2, 0}, {2, 0}, {2, 1}, {2, 2}, {1, 1}, {0, 2}, {0, 1}}, 3},  // Collinear
      {{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}, 8},
      {{{0, 0}, {1, 0}, {1, 1}, {2, 1}, {2, 2}, {1, 2}, {1, 1}, {0, 1}}, 2}};  // Squares that touch
  for (const Transform& pose : {Transform{}, Transform::roll_pitch_yaw({2, 1, 0.3})}) {
    for (auto [outline, area] : faces) {
      for (std::size_t start = 0; start < outline.size(); ++start) {
        std::ranges::rotate(outline, outline.begin() + 1);
        std::string vertices;
        std::string face = "f";
        for (std::size_t i = 0; i < outline.size(); ++i) {
          const auto [x, y, z] = pose * Vector3{outline[i][0], outline[i][1], 0};
          vertices += fmt::format("v {} {} {}\n", x, y, z);
          face += fmt::format(" {}", i + 1);
        }
        CAPTURE(vertices);
        MeshCell cell("a.obj", vertices + face);
        CHECK(doubled_area(cell.triangles(), pose.rotate({0, 0, 1})) == Approx(2 * area));
      }
    }
  }
}

TEST_CASE("what is left out or in doubt gets a warning with its line") {
  const std::string square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
  const std::vector<std::array<std::string, 3>> cases{
      {"a.obj", square + "f 1 2 3\nl 1 4\np 1", "a.obj:6: lines"},
      {"a.obj", square + "f 1 2 3\nsphere 1", "a.obj:6: the unknown statement 'sphere'"},
      {"a.obj", square + "f 1 2 4 3", "a.obj:5: a face crosses itself"},
      {"a.obj", square + "v 0 1 1\nf 1 2 3 5", "a.obj:6: a face is not flat"},
      {"a.obj", square + "v 0 1 1 2\nf 1 2 3", "a.obj:5: a vertex's fourth number"},
      {"a.stl", binary_stl(1) + "\r\n", "2 bytes after"},
      {"a.stl", binary_stl(1) + std::string(100, '\0'), "100 bytes after"},
      {"a.stl", binary_stl(3) + std::string(100, '\0'), "2 of its 3 triangles are single points"},
      {"a.stl",
       binary_stl(1)
           .replace(96, 4, bytes_of(5e6F))
           .replace(108, 4, bytes_of(5e6F))
           .replace(120, 4, bytes_of(5e6F)),
       "32-bit"}};
  for (const auto& [name, content, warning] : cases) {
    CHECK_THAT(MeshCell(name, content).warnings(), Mentions(warning));
  }
}

TEST_CASE("a link inside a two-sided block collides") {
  const MeshCell cell("a.obj", cube_obj(4) + cube_obj(4, true));
  CHECK_FALSE(cell.objection({0}).empty());
}

TEST_CASE("a negative scale mirrors a link's mesh") {
  ArmCell cell(urdf_link("base") + urdf_link("arm", "mesh filename='a.stl' scale='1 -1 2'") +
               urdf_joint("j", "revolute", "base", "arm"));
  cell.write("a.stl", text_stl);
  const geometry::Box box = mesh_bounds(cell.robot().bodies[1]);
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
      {"a.stl", "", "is empty"},
      {"a.obj", "", "is empty"},
      {"a.stl", "solid\nfacet\nvertex 0 0 0\nendfacet\nendsolid", "three vertices"},
      {"a.obj", "v 0 0\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "three numbers"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2", "three corners"},
      {"a.stl", binary_stl(1) + binary_stl(1).substr(84), "promises 1 triangles"},
      {"a.stl", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n", ":4: a face uses vertex '9'"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nf -1 -2 -3\nv 0 1 0", ":3: a face uses vertex '-3'"},
      {"a.obj", "v 0 0 0\nv1 0 0\n", ":2: 'v1'"},
      {"a.obj", cube_obj(1) + "surf 0 1 0 1 1 2 3 4", ":15: 'surf'"},
      {"a.obj", "v 0 0 0\nv 1 0 0\nl 1 2", "no triangles"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n", "0"), "point cloud"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n3 0 1 2", "4000000000"), "promises 4000000000"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n3 0 1"), "cut short"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n3 0 1 3"), ":14: a face uses vertex 3"},
      {"a.ply", text_ply("0 0 0 0\n1 0 0\n0 2 3\n3 0 1 2"), ":11: a record has more values"},
      {"a.ply", text_ply("0 0 0\n1 0 0\n0 2 3\n3 0 1 2\n3 2 1 0"), "more records"},
      {"a.ply", binary_ply(std::endian::big).substr(0, 250), "cut short"},
      {"a.step", "ISO-10303-21;", ".stl, .obj, .ply, .dae, .gltf or .glb"}};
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
