// A costmap in the form in which Nav2 publishes it: an OccupancyGrid, where 99 means inscribed.
#include <vernier/ros_grids.hpp>

#include "grid/floor.hpp"

namespace vernier::grid_test {
namespace {

/// A wall (#) whose door is too narrow for the robot, so that inscribed cells (+) close it.
const test::Drawing narrow_door{
    "..-+#+-..",  //
    "..-+#+-..",  //
    "..-+++-..",  //
    "..-+#+-..",  //
    "..-+#+-..",
};
const Frame door_frame{.width = 9, .height = 5};
const host::Query through_door = between({0.5, 2.5}, {8.5, 2.5});

std::vector<std::int8_t> published_values(const test::Drawing& drawing) {
  const std::map<char, std::int8_t> value_of{{'.', 0}, {'-', 70}, {'+', 99}, {'#', 100}};
  std::vector<std::int8_t> values;
  for (const std::string& row : drawing) {
    for (const char cell : row) values.push_back(value_of.at(cell));
  }
  return values;
}

/// The warnings from loading `map` and then updating it twice with `window`.
std::vector<std::string> warnings_with(const CostGrid& map, const CostGrid& window) {
  std::vector<std::string> warnings;
  host::Pipeline pipeline(host::Config::parse("planner = 'grid_search'").with_map(map),
                          [&](const std::string& text) { warnings.push_back(text); });
  pipeline.update(window);
  pipeline.update(window);
  return warnings;
}

TEST_CASE("Each byte of a costmap means the same once it is published") {
  const Frame cell{.width = 1, .height = 1};
  const std::map<int, int> special{{0, 0}, {253, 99}, {254, 100}, {255, -1}};
  for (int byte = 0; byte < 256; ++byte) {
    INFO(byte);
    const int value = special.contains(byte) ? special.at(byte) : 1 + 97 * (byte - 1) / 251;
    const CostGrid raw = grid_from_costmap(cell, std::vector{static_cast<std::uint8_t>(byte)}, 9);
    const CostGrid published =
        grid_from_published_costmap(cell, std::vector{static_cast<std::int8_t>(value)}, 9);
    CHECK(published.cause_at({0, 0}) == raw.cause_at({0, 0}));
    // Up to three bytes share a published value.
    CHECK(published.costs()[0] <= raw.costs()[0]);
    CHECK(published.costs()[0] >= raw.costs()[0] - 2.01 * 4 / 252);
  }
}

TEST_CASE("A published costmap's inscribed cells close a door, and can be escaped") {
  host::Pipeline pipeline(
      host::Config::parse("planner = 'grid_search'\nrobot.escape = true")
          .with_map(grid_from_published_costmap(door_frame, published_values(narrow_door))));
  CHECK(pipeline.plan(through_door).status == Status::no_path);
  CHECK(pipeline.plan(between({3.5, 0.5}, {0.5, 0.5})).solved());
}

TEST_CASE("A published costmap that is given as occupancies gets one warning") {
  const CostGrid right = grid_from_published_costmap(door_frame, published_values(narrow_door));
  const CostGrid mistaken = grid_from_occupancy(door_frame, published_values(narrow_door));
  CHECK(warnings_with(right, right).empty());
  for (const auto& warnings : {warnings_with(mistaken, right), warnings_with(right, mistaken),
                               warnings_with(mistaken, mistaken)}) {
    REQUIRE(warnings.size() == 1);
    CHECK_THAT(warnings.front(), Mentions("grid_from_published_costmap"));
  }
}

TEST_CASE("A map of probabilities is not taken for a costmap") {
  const Frame frame{.width = 100, .height = 100};
  Dice dice(1);
  std::vector<std::int8_t> values(frame.cell_count());
  for (std::int8_t& value : values) value = static_cast<std::int8_t>(dice.between(85, 100));
  const CostGrid map = grid_from_occupancy(frame, values);
  CHECK(warnings_with(map, map).empty());
}

TEST_CASE("A published costmap that was saved as a map file closes the door too") {
  const std::string mode = GENERATE("raw", "scale");
  // The greys are those that Nav2's map saver writes.
  std::string image = "P2 9 5 255";
  for (const std::int8_t value : published_values(narrow_door))
    image += fmt::format(" {}", mode == "raw" ? value : (100 - value) * 255 / 100);
  const test::TempDir folder;
  folder.write("saved.pgm", image);
  folder.write("saved.yaml", "image: saved.pgm\nmode: " + mode +
                                 "\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\n"
                                 "occupied_thresh: 0.65\nfree_thresh: 0.25\n");
  std::string warnings;
  const auto load = [&](const std::string& keys) {
    return host::Pipeline(
        host::Config::parse("planner = 'grid_search'\nmap.file = 'saved.yaml'\n" + keys,
                            folder.path()),
        [&](const std::string& text) { warnings += text; });
  };
  host::Pipeline costmap = load("map.values = 'costmap'\nmap.occupancy_weight = 4");
  CHECK(costmap.plan(through_door).status == Status::no_path);
  // Nav2 publishes the bytes from 180 to 182 as 70.
  CHECK(solved(costmap.plan(between({2.5, 0.5}, {2.5, 1.5}))).cost == Approx(1 + 4 * 180.0 / 252));
  CHECK(warnings.empty());

  // Read as a map, it either stays closed, by its thresholds, or gets a warning.
  CHECK(load("").plan(through_door).solved() == (mode == "raw"));
  CHECK((warnings.find("map.values = \"costmap\"") != std::string::npos) == (mode == "raw"));
}

}  // namespace
}  // namespace vernier::grid_test
