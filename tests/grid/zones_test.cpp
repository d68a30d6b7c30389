// What is laid over a map or given in its place: keep-out zones, polygons, and ROS's grids in
// memory.
#include <vernier/ros_grids.hpp>

#include "grid/floor.hpp"

namespace vernier::grid_test {
namespace {

/// The map's rows from y = 0: '.' for a free cell, and the number of its cause for a blocked one.
test::Drawing causes_in(const host::Config& config) {
  const test::Plugins plugins(config);
  const GridView map = plugins.map().find<Grid>()->view();
  const auto causes = plugins.map().find<BlockCauses>();
  test::Drawing rows(map.frame.height);
  for (int y = 0; y < map.frame.height; ++y) {
    for (int x = 0; x < map.frame.width; ++x)
      rows[y] +=
          map.is_free({x, y}) ? "." : std::to_string(static_cast<int>(causes->cause_at({x, y})));
  }
  return rows;
}

TEST_CASE("GeoJSON zones block every cell that they overlap, and leave their holes") {
  Floor floor(8, 5, 1);
  floor.paint({0, 0, 1, 1}, Floor::wall);
  floor.paint({7, 0, 8, 1}, Floor::unknown);
  floor.write("zones.geojson", R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "geometry": null},
      {"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [
        [[[0, 0], [3, 0], [3, 3], [0, 3], [0, 0]], [[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]]],
        [[[4.9, 3.1, 7], [5.1, 3.1, 7], [5.1, 3.2, 7], [4.9, 3.1, 7]]]]}}]})");
  floor.write("line.json", R"({"type": "LineString", "coordinates": [[7.5, 1.5], [7.5, 90]]})");
  CHECK(causes_in(floor.config("map.keepout = ['zones.geojson', 'line.json']")) ==
        test::Drawing{"022....1", "2.2....2", "222....2", "....22.2", ".......2"});
}

TEST_CASE("A mask is placed by its own frame, is named in messages, and outlasts changes") {
  Floor mask(4, 8, 0.5);
  mask.paint({1, 0, 2, 8}, Floor::wall);
  mask.paint({3, 0, 4, 8}, Floor::unknown);
  const std::string keys = fmt::format("map.keepout = '{}'", mask.save("mask", "2, -1, 0"));
  Floor floor(6, 2, 1);
  CHECK(causes_in(floor.config(keys)) == test::Drawing{"..2...", "..2..."});
  host::Pipeline pipeline = floor.pipeline(keys);
  pipeline.change({{0, 0}, {6, 2}, 1});
  CHECK_THAT(pipeline.plan(between({0.5, 1}, {5, 1})).message,
             Mentions("only keep-out zones (see map.keepout) are in the way"));
  CHECK_THAT(pipeline.plan(between({0.5, 1}, {2.5, 1})).message,
             Mentions("inside a keep-out zone"));
  CHECK(floor.warnings.empty());
  floor.pipeline(fmt::format("map.keepout = '{}'", mask.save("far", "50, 0, 0")));
  CHECK_THAT(floor.warnings, Mentions("no zone that lies on the map"));
}

TEST_CASE("A mask's lower occupancies are costs") {
  Floor floor(3, 1, 1);
  floor.write("soft.pgm", "P2 3 1 255 0 50 0");
  floor.write("soft.yaml",
              "image: soft.pgm\nmode: raw\nresolution: 1\norigin: [0, 0, 0]\nnegate: "
              "0\noccupied_thresh: 1\nfree_thresh: 0\n");
  CHECK(solved(floor.pipeline("map.keepout = 'soft.yaml'").plan(between({0.5, 0.5}, {2.5, 0.5})))
            .cost == Approx(1 + 3));
}

TEST_CASE("A window gives its causes to a map from a file") {
  Floor floor(20, 5, 1);
  floor.paint({10, 2, 11, 3}, Floor::unknown);
  host::Pipeline pipeline = floor.pipeline("robot.radius = 2\nchecker.inflate_unknown = false");
  const auto status_after = [&](std::uint8_t byte) {
    pipeline.update(
        grid_from_costmap({.width = 1, .height = 1, .origin = {10, 2}}, std::vector{byte}));
    return pipeline.plan(between({1, 2.5}, {19, 2.5})).status;
  };
  CHECK(status_after(254) == Status::no_path);
  CHECK(status_after(255) == Status::ok);
  CHECK(status_after(0) == Status::ok);
  CHECK(status_after(253) == Status::ok);
}

TEST_CASE("Zones are refused for a map from memory, not ignored") {
  const Floor floor(2, 2, 1);
  CHECK_THROWS_WITH(
      host::Pipeline(floor.config("map.keepout = 'zones.geojson'").with_map(CostGrid({1, 1}, {1}))),
      Mentions("map from memory"));
}

TEST_CASE("A faulty file of zones is refused with its cause") {
  const Floor floor(2, 2, 1);
  for (const auto& [json, cause] : std::map<std::string, std::string>{
           {"{", "not valid JSON"},
           {"[]", "needs 'type'"},
           {R"({"type": "Circle", "coordinates": []})", "'Circle'"},
           {R"({"type": "Polygon", "coordinates": [[0, 0], [1, 0], [1, 1]]})", "a list of rings"},
           {R"({"type": "Point", "coordinates": ["a", 1]})", "must be [x, y]"},
           {std::string(100000, '['), "limits.nesting"}}) {
    floor.write("zones.geojson", json);
    CHECK_THAT(test::refusal(floor.config_text("map.keepout = 'zones.geojson'"), floor.path()),
               Mentions(cause));
  }
}

TEST_CASE("A change may be a polygon, and one that misses the map gets a warning") {
  Floor floor(10, 10, 1);
  host::Pipeline pipeline = floor.pipeline();
  pipeline.change({.polygon = {{0, 0}, {8, 0}, {8, 8}, {6, 8}, {6, 2}, {0, 2}}});
  const auto is_free = [&](Point at) { return pipeline.plan(between(at, at)).solved(); };
  for (int y = 0; y < 10; ++y) {
    for (int x = 0; x < 10; ++x)
      CHECK(is_free({x + 0.5, y + 0.5}) == !(x < 8 && y < 8 && (y < 2 || x >= 6)));
  }
  CHECK(floor.warnings.empty());
  pipeline.change({{20, 20}, {30, 30}});
  CHECK_THAT(floor.warnings, Mentions("holds the centre of no cell"));

  const std::string config = floor.write("config.toml", floor.config_text(""));
  const auto outcome = test::shell(
      "vernier plan --isolate --json --queries - '" + config + "'",
      R"({"start": [1, 1], "goal": [9, 9], "changes": [{"polygon": [[-1, 4], [11, 4], [11, 6], [-1, 6]], "cost": "blocked"}]}
{"start": [1, 1], "goal": [9, 9], "changes": [{"polygon": [[0, 4], [11, 4]], "cost": 1}]})");
  CHECK_THAT(outcome.out, Mentions("no_path") && Mentions("three or more"));
}

TEST_CASE("Nav2's bytes and an OccupancyGrid's values keep their meanings") {
  const Frame frame{.width = 6, .height = 1};
  const std::vector<std::uint8_t> bytes{0, 126, 252, 253, 254, 255};
  const CostGrid costmap = grid_from_costmap(frame, bytes);
  CHECK(std::vector(costmap.costs(), costmap.costs() + 6) ==
        std::vector<float>{1, 3, 5, blocked, blocked, blocked});
  CHECK(causes_in(host::Config::parse("").with_map(costmap)) == test::Drawing{"...501"});
  CHECK(grid_from_costmap(frame, bytes, 7).costs()[5] == 7);
  const CostGrid occupancy =
      grid_from_occupancy(frame, std::vector<std::int8_t>{0, 50, 99, 100, 127, -1});
  CHECK(occupancy.costs()[1] == 2);
  CHECK(causes_in(host::Config::parse("").with_map(occupancy)) == test::Drawing{"...001"});
  CHECK_THROWS_AS(grid_from_costmap(frame, std::span(bytes).first(5)), InputError);
}

TEST_CASE("After windows of a costmap, a plan is that of a freshly loaded one") {
  const Frame frame{.width = 70, .height = 50, .origin = {-1, 2}, .step_x = 0.05, .step_y = 0.05};
  const host::Config config = host::Config::parse(
      "planner.plugin = 'grid_search'\nrobot.radius = 0.06\nchecker.inflate_unknown = false");
  std::vector<std::uint8_t> bytes(frame.cell_count());
  host::Pipeline pipeline(config.with_map(grid_from_costmap(frame, bytes)),
                          [](const std::string&) {});
  Dice dice(3);
  for (int round = 0; round < 60; ++round) {
    const Cell corner{dice.between(-8, 66), dice.between(-8, 46)};
    Frame window = frame;
    window.width = window.height = 12;
    window.origin = frame.to_world(GridPoint{1.0 * corner.x, 1.0 * corner.y});
    std::vector<std::uint8_t> patch;
    for (int i = 0; i < 144; ++i) {
      patch.push_back(
          static_cast<std::uint8_t>(dice.chance(4) ? dice.between(253, 255) : dice.below(253)));
      if (const Cell cell{corner.x + i % 12, corner.y + i / 12}; frame.contains(cell))
        bytes[frame.index(cell)] = patch.back();
    }
    pipeline.update(grid_from_costmap(window, patch));
    const host::Query query =
        between(frame.to_world(dice.cell(frame)), frame.to_world(dice.cell(frame)));
    const host::Result fresh =
        host::Pipeline(config.with_map(grid_from_costmap(frame, bytes))).plan(query);
    const host::Result repaired = pipeline.plan(query);
    REQUIRE(repaired.message == fresh.message);
    REQUIRE(repaired.cost == Approx(fresh.cost));
  }
  Frame askew = frame;
  askew.origin.x += 0.02;
  CHECK_THROWS_WITH(pipeline.update(grid_from_costmap(askew, bytes)), Mentions("do not line up"));
}

TEST_CASE("The costmap example replans at each update") {
  const test::Outcome outcome = test::shell("'" + test::build_file("bin/costmap") + "'");
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, Mentions("through the south door") && Mentions("through the north door"));
}

}  // namespace
}  // namespace vernier::grid_test
