#include <filesystem>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

/// Written by release 1.0 on the first trip through `hook`. It must open in every later release.
std::string version_1() { return read_file(source_file("tests/roadmap/version_1.graphml")); }

const Drawing hook{"....................",  //
                   "....................",  //
                   ".....##########.....",  //
                   "..............#.....",  //
                   ".....##########.....",  //
                   "...................."};
const host::Query past_hook = trip({1, 3}, {18, 3});
const std::string with_roadmap = "roadmap = 'hook.graphml'\n[sensor]\nrange = 5\n";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace

TEST_CASE("a roadmap of format version 1 opens and spares the robot the dead end") {
  const DrawnWorld world(hook);
  const double unaided = host::Simulation(world.config(with_roadmap)).drive(past_hook).length;
  const std::string file = world.folder().write("hook.graphml", version_1());
  CHECK(load_roadmap(file).roadmap.node_count() == 8);
  CHECK(load_roadmap(file).roadmap.link_count() == 7);
  const host::Result result = host::Simulation(world.config(with_roadmap)).drive(past_hook);
  CHECK(result.solved());
  CHECK(result.length < 0.8 * unaided);
}

TEST_CASE("saving and loading lose nothing") {
  const auto resaved = [](const std::string& text) {
    const auto stored = sensor_roadmap::from_graphml(text, "a", [](double) {});
    return to_graphml(stored.roadmap, stored.obstacles, stored.robot_radius);
  };
  const std::string once = resaved(version_1());
  CHECK(resaved(once) == once);
  CHECK(std::ranges::count(once, ' ') == std::ranges::count(version_1(), ' '));
}

TEST_CASE("a roadmap that another program saved again gives the same route") {
  const auto route_with = [](const std::string& text) {
    const DrawnWorld world(hook);
    world.folder().write("hook.graphml", text);
    return host::Simulation(world.config(with_roadmap)).drive(past_hook).path.values;
  };
  std::string text = replaced(version_1(), "id=\"radius\"", "id='d7'");
  text = replaced(text, "key=\"radius\"", "key='d7'");
  text = replaced(text, "\"width\">20<", "\"width\"> 2.0e1 <");
  text = replaced(text, "  <graph ", "<key id='c' attr.name='colour'/><!-- note --><graph ");
  text = replaced(text, "</node>", "<data key='c'>red</data></node>");
  CHECK(route_with("\xEF\xBB\xBF" + replaced(text, "\n", "\r\n")) == route_with(version_1()));
}

TEST_CASE("a damaged roadmap is refused with the cause and is not overwritten") {
  const std::string good = version_1();
  const auto edited = [&](const char* from, const char* to) { return replaced(good, from, to); };
  std::string deep;
  for (int i = 0; i < 100'000; ++i) deep += "<graph>";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "empty"},
      {good.substr(0, good.size() / 2), "cut short"},
      {good.substr(0, good.find("  </graph>")), "cut short"},
      {good + good.substr(good.find("<graphml")), "goes on after"},
      {deep, "XML"},
      {"<svg/>", "no <graphml>"},
      {"<graphml><graph edgedefault='undirected'/></graphml>", "no format_version"},
      {edited("\"format_version\">1<", "\"format_version\">2<"), "format version 2"},
      {edited("\"robot_radius\">0<", "\"robot_radius\">0.5<"), "a robot of radius 0.5"},
      {edited("\"step_x\">1<", "\"step_x\">0<"), "step_x: '0'"},
      {edited("\"x\">1<", "\"x\">nan<"), "x: 'nan'"},
      {edited("\"x\">1<", "\"x\">1,5<"), "x: '1,5'"},
      {edited("\"x\">1<", "\"x\">900<"), "outside the lattice"},
      {edited("<data key=\"x\">1</data>", ""), "has no x"},
      {edited("<data key=\"x\">1<", "<data key=\"z\">1<"), "no <key> declares 'z'"},
      {edited("\"outline\">", "\"outline\">7 "), "this one has 65"},
      {edited("\"obstacles\">", "\"obstacles\">7"), "triples"},
      {edited("\"obstacles\">", "\"obstacles\">0 0 1000000000"), "not a run"},
      {edited("<node id=\"n0\"", "<node id=\"lost\""), "'n0' is not a node"},
      {edited("<node id=\"n1\"", "<node id=\"n0\""), "two nodes"},
      {edited("<edge ", "<edge directed='true' "), "undirected"},
      {replaced(edited("<edge ", "<egde "), "</edge>", "</egde>"), "<egde>"}};

  const DrawnWorld world(hook);
  for (const auto& [text, cause] : cases) {
    const std::string file = world.folder().write("hook.graphml", text);
    CHECK_THROWS_WITH(host::Simulation(world.config(with_roadmap)),
                      Mentions("hook.graphml") && Mentions(cause));
    CHECK(read_file(file) == text);
  }
}

TEST_CASE("a roadmap of another map is refused and is not overwritten") {
  const DrawnWorld world(Drawing(9, std::string(30, '.')));
  const std::string file = world.folder().write("hook.graphml", version_1());
  std::string message;
  try {
    message = host::Simulation(world.config(with_roadmap)).drive(past_hook).message;
  } catch (const Error& error) {
    message = error.what();
  }
  CHECK_THAT(message, Mentions("of another map"));
  CHECK(read_file(file) == version_1());
}

TEST_CASE("a roadmap's obstacles are held to the limit on cells") {
  const DrawnWorld world(hook);
  world.folder().write("hook.graphml",
                       replaced(replaced(version_1(), "\"width\">20<", "\"width\">999<"),
                                "\"obstacles\">", "\"obstacles\">100 0 1 900 0 1"));
  CHECK_THROWS_WITH(host::Simulation(world.config(with_roadmap + "[limits]\ncells = 1000")),
                    Mentions("hook.graphml") && Mentions("cells"));
}

TEST_CASE("a roadmap that could not be saved is refused before the trip") {
  const DrawnWorld world(hook);
  CHECK_THROWS_WITH(host::Simulation(world.config("roadmap = 'nowhere/a.graphml'")),
                    Mentions("no folder"));
}

TEST_CASE("a real robot can use a roadmap from the simulator") {
  const DrawnWorld world(hook);
  const std::string file = world.folder().write("hook.graphml", version_1());
  host::Navigation navigation(host::Config::parse(
      "[planner]\nplugin = 'sensor_roadmap'\nroadmap = 'hook.graphml'", world.folder().path()));
  navigation.begin({18, 3});
  REQUIRE(navigation.step({{1, 3, 0}, 0, 0.01, 0, 4, std::vector(629, blocked)}));
  navigation.end();
  CHECK(load_roadmap(file).obstacles[{14, 3}]);
}

}  // namespace vernier::test
