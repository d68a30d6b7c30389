#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "arm/gantry.hpp"

namespace vernier::test {
namespace {

/// The nodes of a tree with voxels of 0.25 m. It knows the cube from 0 to 1 m on each axis, in
/// which the eighth at the far corner is occupied, and so is the voxel from (0.25, 0, 0) to (0.5,
/// 0.25, 0.25).
std::string binary_nodes() {
  // Two bits a child: 1 is free, 2 occupied, and 3 has children. The root's child 7 is all
  // positive.
  std::string nodes("\x00\xc0", 2);
  for (int depth = 1; depth < 14; ++depth) nodes += std::string("\x03\x00", 2);
  return nodes + "\x57\x95\x59\x55";
}

/// The same with log odds, and perhaps a colour, in each node.
std::string full_nodes(const std::string& colour = "") {
  const auto node = [&](float odds, int children) {
    return std::string(std::bit_cast<std::array<char, 4>>(odds).data(), 4) + colour +
           static_cast<char>(children);
  };
  std::string nodes = node(2, 0x80);
  for (int depth = 1; depth < 14; ++depth) nodes += node(2, 1);
  nodes += node(2, 0xff) + node(2, 0xff);
  for (int child = 0; child < 8; ++child) nodes += node(child == 1 ? 0.1F : -0.1F, 0);
  for (int child = 1; child < 8; ++child) nodes += node(child == 7 ? 3 : -2, 0);
  return nodes;
}

std::string octomap_file(const std::string& nodes, const std::string& id = "OcTree",
                         int size = 31) {
  return fmt::format("# Octomap OcTree {}file\n# a comment\nid {}\nsize {}\nres 0.25\ndata\n{}",
                     nodes.size() < 100 ? "binary " : "", id, size, nodes);
}

std::string octomap_scene(const std::string& data, bool is_binary) {
  return fmt::format(
      "world: {{octomap: {{header: {{frame_id: world}}, origin: {{position: [0, 0, -1]}}, octomap: "
      "{{binary: {}, id: OcTree, resolution: 0.25, data: {}}}}}}}",
      is_binary, data);
}

std::string as_list(const std::string& bytes) {
  return fmt::format("[{}]", fmt::join(std::vector<int>(bytes.begin(), bytes.end()), ", "));
}

/// One stored block in a zlib stream, in hexadecimal.
std::string as_robowflex(const std::string& bytes) {
  std::string hex = fmt::format("780101{:02X}00{:02X}FF", bytes.size(), 255 - bytes.size());
  unsigned sum = 1;
  unsigned sum_of_sums = 0;
  for (const unsigned char byte : bytes) {
    hex += fmt::format("{:02X}", byte);
    sum_of_sums += sum += byte;
  }
  return fmt::format("'{}{:04X}{:04X}'", hex, sum_of_sums % 65521, sum % 65521);
}

TEST_CASE("octomaps come from files and from MoveIt's scenes") {
  if (!WITH_OCTOMAP) return;
  using File = std::pair<std::string, std::string>;
  const auto [name, content] = GENERATE(values<File>(
      {{"a.bt", octomap_file(binary_nodes())},
       {"a.ot", octomap_file(full_nodes())},
       {"a.ot", octomap_file(full_nodes("rgb"), "ColorOcTree")},
       {"a.yaml", octomap_scene(as_list(binary_nodes()), true)},
       {"a.yaml", octomap_scene(as_list(full_nodes()), false)},
       {"a.yaml", octomap_scene(as_robowflex(binary_nodes()), true)},
       {"a.yaml", octomap_scene("AMADAAMAAwADAAMAAwADAAMAAwADAAMAAwADAFeVWVU=", true)}}));
  const Gantry cell(name == "a.yaml"
                        ? "[map]\nfile = 'a.yaml'\n"
                        : "[[map.object]]\nposition = [0, 0, -1]\noctomap = '" + name + "'\n");
  cell.write(name, content);
  INFO(content);
  CHECK(members_of(cell.config()) ==
        std::vector<std::array<double, 4>>{{0.75, 0.75, -0.25, 0.5}, {0.375, 0.125, -0.875, 0.25}});
  CHECK(cell.warnings().empty());
  // The fingers reach 0.15 m below the palm, and the large cube's top is at 0.
  const auto crosses_at = [&](double z) {
    return cell.solve({.start = State{-1, 0.75, z}, .goal = State{2, 0.75, z}, .linear = true})
        .solved();
  };
  CHECK(crosses_at(0.1501));
  CHECK_FALSE(crosses_at(0.1499));
}

TEST_CASE("unknown space is free or blocked, and a filter clears it round the robot") {
  if (!WITH_OCTOMAP) return;
  Gantry cell("[[map.object]]\noctomap = 'a.bt'\n");
  cell.write("a.bt", octomap_file(binary_nodes()));
  const State seen{0.25, 0.75, 0.3};
  const State unseen{-1, -1, 1};
  CHECK(cell.plan(seen, unseen).solved());
  cell.more += "unknown = 'blocked'\n";
  CHECK(cell.plan(seen, State{0.25, 0.25, 0.8}).solved());
  CHECK(cell.objection({0.0501, 0.75, 0.3}).empty());
  CHECK_FALSE(cell.objection({0.0499, 0.75, 0.3}).empty());
  CHECK_FALSE(cell.objection(unseen).empty());
  cell.more += "filter = 0\nrobot_state = [-1, -1, 1]\n";
  CHECK(cell.objection(unseen).empty());
  CHECK_FALSE(cell.objection({-1.5, -1, 1}).empty());
}

TEST_CASE("a diff replaces the octomap, and removing all objects leaves it") {
  if (!WITH_OCTOMAP) return;
  const Gantry cell;
  host::Pipeline pipeline = cell.pipeline();
  const auto is_blocked_after = [&](const std::string& diff) {
    pipeline.change_scene({host::SceneChange::diff(cell.write("diff.yaml", diff))});
    return !objection(pipeline, {0.75, 0.75, -0.25}).empty();
  };
  CHECK(is_blocked_after(octomap_scene(as_list(binary_nodes()), true)));
  CHECK(is_blocked_after("world: {collision_objects: [{id: '', operation: 1}]}"));
  CHECK_FALSE(is_blocked_after(octomap_scene("[1, 0]", true)));
}

TEST_CASE("a damaged octomap is refused before the library reads it") {
  const std::string nodes = binary_nodes();
  for (const auto& [content, cause] : std::map<std::string, std::string>{
           {octomap_file(nodes + "more"), "after the end"},
           {octomap_file(nodes.substr(0, 20)), "cut short"},
           {octomap_file(std::string(90, '\xff')), "more than 16 levels"},
           {octomap_file(nodes, "OcTree", 30), "31 nodes"},
           {octomap_file(full_nodes(), "CountingOcTree"), "not 'CountingOcTree'"},
           {"ply\n", "is not an octomap"}}) {
    const Gantry cell("[[map.object]]\noctomap = 'a.bt'\n");
    cell.write("a.bt", content);
    CHECK_THAT(cell.refusal(), Mentions(cause));
  }
  const Gantry cell("[limits]\npoints = 30\n[[map.object]]\noctomap = 'a.bt'\n");
  cell.write("a.bt", octomap_file(nodes));
  CHECK_THAT(cell.refusal(), Mentions("limits.points"));
}

TEST_CASE("the arm plans through a scanned corridor", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  if (!WITH_OCTOMAP) return;
  ToolCell cell("[[map.object]]\noctomap = '" + data_file("clouds/geb079.bt") +
                "'\nposition = [-5, 0.3, -0.3]\n");
  const Plugins plugins(cell.config());
  Assembly nearby = plugins.map().find<Geometry>()->assembly();
  std::erase_if(nearby.bodies[0].shapes, [&](const Shape& cube) {
    return norm(nearby.bodies[0].origin * cube.pose.translation) > 1.5 + cube.dimensions[0];
  });
  Oracle oracle(plugins.robot().find<Geometry>()->assembly());
  oracle.set_scene(nearby);
  const Path states = probing_states(plugins, 600, 1);
  const std::vector<bool> verdicts =
      free_states(*plugins.checker().find<Checker>(), states.states());
  for (std::size_t i = 0; i < states.size(); ++i)
    REQUIRE_FALSE((verdicts[i] && oracle.collides(states[i])));
  CHECK_FALSE(oracle.collides(solved(cell.plan(pointing_down(-1), pointing_down(2.5))).path, 0.01));
}

}  // namespace
}  // namespace vernier::test
