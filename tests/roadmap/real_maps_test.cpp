#include "random_trips.hpp"
#include "support/catch.hpp"

namespace vernier::test {

TEST_CASE("the default mode reaches 100 goals on each real map by short routes", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const RealMap& map : real_maps) {
    INFO(map.name);
    host::Simulation robot(map.config("plugin = 'sensor_roadmap'\n[sensor]\nideal = true"), quiet);
    std::vector<double> ratios;
    for (const auto& [query, optimum] : random_trips(map, 100, 1)) {
      const host::Result result = robot.drive(query);
      INFO(result.message);
      REQUIRE(result.solved());
      ratios.push_back(result.length / optimum);
    }
    CHECK(quantile(ratios, 0.5) <= 2);
  }
}

TEST_CASE("with noise and no roadmap it touches nothing on the real maps", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const RealMap& map : real_maps) {
    const host::Config config =
        map.config("plugin = 'sensor_roadmap'\n[sensor]\nideal = true\nnoise = 0.01");
    std::vector<double> ratios;
    for (const auto& [query, optimum] : random_trips(map, 11, 2)) {
      const host::Result result = host::Simulation(config, quiet).drive(query);
      INFO(map.name << ": " << result.message);
      REQUIRE(result.solved());
      ratios.push_back(result.length / optimum);
    }
    CHECK(quantile(ratios, 0.5) <= 2);
  }
}

TEST_CASE("narrow scanners arrive on the real maps, alone and among people", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const RealMap& map : real_maps) {
    for (const auto& [query, optimum] : random_trips(map, 4, 3, /*margin=*/0.1)) {
      for (const char* keys :
           {"[sensor]\nideal = false\nfield_of_view = 60",
            "patience = 50\n[sensor]\nfield_of_view = 180\n[drive]\npeople = 10\ndrift = 0.01"}) {
        const host::Result result =
            host::Simulation(map.config(std::string("plugin = 'sensor_roadmap'\n") + keys), quiet)
                .drive(query);
        INFO(map.name << ": " << keys << ": " << host::to_json(query) << result.message);
        CHECK(result.solved());
      }
    }
  }
}

TEST_CASE("a robot that circles among visited nodes breaks out", "[data]") {
  SKIP_WITHOUT_DATA();
  const RealMap& willow = real_maps.back();
  host::Simulation robot(
      willow.config("plugin = 'sensor_roadmap'\n[sensor]\nideal = true\nnoise = "
                    "0.01\n[drive]\nmax_steps = 1500"));
  CHECK(robot.drive({State{314.5 * 0.1, 24.5 * 0.1}, State{426.5 * 0.1, 466.5 * 0.1}}).solved());
}

}  // namespace vernier::test
