#include "arm/mesh_cell.hpp"

namespace vernier::test {
namespace {

/// The corners of a rectangle, 1 along x and 2 along y, and then the bytes 0 1 3 2.
std::string gltf_buffer() {
  std::string bytes;
  for (const int x : {0, 0, 0, 1, 0, 0, 1, 2, 0, 0, 2, 0}) bytes += bytes_of(static_cast<float>(x));
  return bytes + std::string("\0\1\3\2", 4);
}

/// The rectangle as a fan. `node` holds more of the node's members.
std::string gltf(const std::string& node = "") {
  return R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
"nodes": [{)" +
         node + R"( "mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 6}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
  {"bufferView": 1, "componentType": 5121, "count": 4, "type": "SCALAR"}],
"bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 4}],
"buffers": [{"uri": "my%20data.bin", "byteLength": 52}]})";
}

std::string glb() {
  std::string json = with(gltf(), R"("uri": "my%20data.bin",)", "");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const auto size = static_cast<int>(json.size());
  return "glTF" + bytes_of(2) + bytes_of(80 + size) + bytes_of(size) + "JSON" + json +
         bytes_of(52) + "BIN" + '\0' + gltf_buffer();
}

struct GltfCell : MeshCell {
  explicit GltfCell(const std::string& content, const std::string& keys = "")
      : MeshCell(content[0] == '{' ? "a.gltf" : "a.glb", content, keys) {
    write("my data.bin", gltf_buffer());
  }
};

TEST_CASE("a glTF buffer that ends in zeros gets a warning, for a list, a strip or a fan") {
  std::string content =
      with(gltf(), R"("mode": 6)", GENERATE(R"("mode": 4)", R"("mode": 5)", R"("mode": 6)"));
  content = with(with(content, R"("count": 4)", R"("count": 6)"), "48}", "72}");
  content = with(content, "52}", "72}");
  const auto warnings_with = [&](const std::string& buffer) {
    MeshCell cell("a.gltf", content);
    cell.write("my data.bin", buffer);
    return cell.warnings();
  };
  const std::string triangle = gltf_buffer().substr(0, 36);
  CHECK_THAT(warnings_with(triangle + triangle), !Mentions("single points"));
  CHECK_THAT(warnings_with(triangle + std::string(36, '\0')), Mentions("single points"));
}

TEST_CASE("glTF stands upright from each kind of buffer and primitive") {
  const std::string data =
      "data:application/octet-stream;base64,"
      "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAACAPwAAAEAAAAAAAAAAAAAAAEAAAAAAAAEDAg==";
  for (const std::string& content : {gltf(), glb(), with(gltf(), "my%20data.bin", data),
                                     with(gltf(), R"("mode": 6)", R"("mode": 5, "indices": 1)"),
                                     with(gltf(), R"("scene": 0, "scenes": [{"nodes": [0]}],)", ""),
                                     gltf(R"("scale": [1, 1, 1], "name": "x",)")}) {
    CAPTURE(content);
    GltfCell cell(content);
    CHECK(is_near(cell.bounds().high, {1, 0, 2}));
    CHECK(is_near(cell.vector_area(), {0, -2, 0}));
    CHECK(cell.warnings().empty());
  }
}

TEST_CASE("glTF's nodes, accessors and extensions place a mesh") {
  const std::vector<std::pair<std::string, Vector3>> cases{
      {gltf(R"("translation": [5, 0, 1], "rotation": [0, 0, 0.7071, 0.7071], "scale": [3, 1, 1],)"),
       {5, -1, 3}},
      {gltf(R"("matrix": [2,0,0,0, 0,1,0,0, 0,0,1,0, 0,5,0,1],)"), {2, 0, 7}},
      {gltf(R"("scale": [2, 2, 2], "children": [1]}, {"translation": [1, 0, 0],)"), {4, 0, 4}},
      {gltf(R"("skin": 0, "children": [1], "mesh": 0}, {"translation": [1, 0, 0]}, {)")
           .insert(1, R"("skins": [{"joints": [1]}],)"),
       {2, 0, 2}},
      {gltf(R"("extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}},)"),
       {2, 0, 4}},
      {with(gltf(R"("weights": [0.5],)"), "\"mode\"", R"("targets": [{"POSITION": 0}], "mode")"),
       {1.5, 0, 3}},
      // A sparse accessor moves the third corner onto the second.
      {with(with(gltf(), R"("count": 4,)", R"("count": 3, "sparse": {"count": 1, "indices":
           {"bufferView": 1, "byteOffset": 3, "componentType": 5121}, "values": {"bufferView": 0,
           "byteOffset": 12}},)"),
            R"("mode": 6)", R"("mode": 4)"),
       {1, 0, 0}}};
  for (const auto& [content, high] : cases) {
    CAPTURE(content);
    CHECK(is_near(GltfCell(content).bounds().high, high));
  }
  CHECK(is_near(GltfCell(gltf(), "scale = [1, 1, 3]").bounds().high, {1, 0, 6}));
}

TEST_CASE("a mirrored glTF node keeps its faces outwards") {
  CHECK(is_near(GltfCell(gltf(R"("scale": [-1, 1, 1],)")).vector_area(), {0, -2, 0}));
}

TEST_CASE("a link's collision mesh may be glTF") {
  ArmCell cell(urdf_link("base") + urdf_link("arm", "mesh filename='a.glb'") +
               urdf_joint("j", "revolute", "base", "arm"));
  cell.write("a.glb", glb());
  CHECK(is_near(mesh_bounds(cell.robot().bodies[1]).high, {1, 0, 2}));
}

TEST_CASE("glTF that could give a wrong shape is refused by name") {
  const std::vector<std::array<std::string, 2>> cases{
      {gltf().insert(1, R"("extensionsRequired": ["KHR_draco_mesh_compression"],)"), "draco"},
      {gltf().substr(0, 90), "a.gltf:2: "},
      {glb().substr(0, glb().size() - 1), "cut short"},
      {with(gltf(), "2.0", "1.0"), "glTF 2"},
      {with(gltf(), "my%20data.bin", "gone.bin"), "'gone.bin', but there is no such file"},
      {with(gltf(), "my%20data.bin", "package://parts/a.bin"), "only local files"},
      {with(gltf(), "\"count\": 4", "\"count\": 4000000000"), "accessors[0] promises"},
      {with(gltf(), "\"byteLength\": 52", "\"byteLength\": 53"), "buffers[0] promises"},
      {with(gltf(), "\"mode\": 6", "\"mode\": 4"), "4 corners"},
      {with(gltf(), "\"mode\": 6", "\"mode\": 1"), "no triangles"},
      {gltf(R"("children": [0],)"), "nesting"},
      {gltf(R"("children": [7],)"), "nodes[7]"},
      {gltf(R"("scale": 2,)"), "nodes[0].scale"}};
  for (const auto& [content, cause] : cases) {
    CHECK_THAT(GltfCell(content).refusal(), Mentions("a.gl") && Mentions(cause));
  }
  CHECK_THAT(GltfCell(gltf(), "[limits]\ntriangles = 1").refusal(), Mentions("triangles"));
}

}  // namespace
}  // namespace vernier::test
