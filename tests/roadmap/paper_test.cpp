// The experiments of section VI of the paper, in the room of configs/explore.toml.
#include <algorithm>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

host::Result trial(const std::string& mode, int depth, const std::string& roadmap) {
  const host::Config config = host::Config::load(source_file("configs/explore.toml"))
                                  .with("planner.mode=" + mode)
                                  .with(fmt::format("sensor.ideal={}", mode == "paper"))
                                  .with(fmt::format("planner.searcher.depth={}", depth))
                                  .with("planner.roadmap=" + roadmap);
  return host::Simulation(config).drive(trip({1.4, 2.2}, {5.9, 2.1}));
}

bool is_in_dead_end(Point at) { return at.x > 2.6 && at.x < 4.4 && at.y > 1.4 && at.y < 2.8; }

bool enters_dead_end(const Path& route) {
  for (std::size_t i = 0; i < route.size(); ++i) {
    if (is_in_dead_end(to_point(route[i]))) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the first trial backs out of the dead end and the second avoids it") {
  const std::string mode = GENERATE("paper", "default");
  INFO(mode);
  const TempDir folder;
  const host::Result first = trial(mode, 1, folder.file("room.graphml"));
  REQUIRE(first.solved());
  CHECK(enters_dead_end(first.path));

  const host::Result second = trial(mode, 5, folder.file("room.graphml"));
  REQUIRE(second.solved());
  CHECK_FALSE(enters_dead_end(second.path));
  CHECK(second.length < first.length);

  // It is the saved roadmap that makes the difference, and not the depth alone.
  CHECK(enters_dead_end(trial(mode, 5, folder.file("new.graphml")).path));
}

TEST_CASE("cells are large in the open and small near walls") {
  const std::string mode = GENERATE("paper", "default");
  const TempDir folder;
  REQUIRE(trial(mode, 1, folder.file("room.graphml")).solved());
  const sensor_roadmap::Roadmap roadmap = load_roadmap(folder.file("room.graphml")).roadmap;

  int inside = 0;
  for (const Node node : roadmap.nodes()) {
    const Point at = roadmap.frame().to_world(roadmap[node].position);
    const double radius = roadmap[node].cell.radius;
    if (std::hypot(at.x - 1.4, at.y - 2.2) < 0.01) CHECK(radius > 1);
    if (roadmap[node].is_visited() && is_in_dead_end(at)) {
      CHECK(radius >= 0.4);
      CHECK(radius < 0.7);
      ++inside;
    }
  }
  CHECK(inside > 0);
}

TEST_CASE("the paper's roadmap is a tree and the default one has loops") {
  const TempDir folder;
  const auto spare_links = [&](const std::string& mode) {
    const host::Result result = trial(mode, 1, folder.file(mode + ".graphml"));
    return result.stats.at("links") - (result.stats.at("nodes") - 1);
  };
  CHECK(spare_links("paper") == 0);
  CHECK(spare_links("default") > 0);
}

TEST_CASE("pictures show cells and nodes and links") {
  const TempDir folder;
  const Outcome outcome = shell(fmt::format(
      "vernier drive '{}' -o '{}'", source_file("configs/explore.toml"), folder.file("a.svg")));
  REQUIRE(outcome.exit_code == 0);
  const std::string picture = read_file(folder.file("a.svg"));
  for (const char* layer : {"cells", "nodes", "links"}) CHECK_THAT(picture, Mentions(layer));
}

}  // namespace vernier::test
