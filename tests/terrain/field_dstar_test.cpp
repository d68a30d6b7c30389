// What holds for both Field D* planners in both modes.
#include "rig.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {

TEST_CASE("Field D* crosses open ground at any angle") {
  Rig rig(level_grid({.width = 50, .height = 40}));
  const double straight = std::hypot(45.4, 18.9);
  for (const std::string& toml : field_planners) {
    INFO(toml);
    CHECK(rig.cost(*rig.planner(toml), {1.3, 2.2}, {46.7, 21.1}) < 1.01 * straight);
  }
  const test::Probe probe;
  for (const std::string& toml : {uniform, multires}) {
    CHECK(rig.plan(*rig.planner(toml), {1.3, 2.2}, {46.7, 21.1}, probe.context())->size() == 2);
  }
}

TEST_CASE("Field D* refracts at a change of cost as Snell's law says") {
  for (const double cell_width : {1.0, 0.6}) {
    Rig rig(level_grid({.width = 80, .height = 40, .step_x = cell_width}));
    rig.set({0, 20, 80, 40}, 2);
    double best = no_route;
    for (int x = 0; x < 8000; ++x) {
      best = std::min(best, std::hypot(x / 100.0 * cell_width, 20) +
                                2 * std::hypot((70 - x / 100.0) * cell_width, 20));
    }
    for (const std::string& toml : field_planners) {
      INFO(toml);
      CHECK(rig.cost(*rig.planner(toml), {0, 0}, {70, 40}) == Approx(best).epsilon(0.01));
    }
  }
}

TEST_CASE("Field D* runs along an edge at the cheaper side's cost") {
  Rig rig({"999999",  //
           "......"});
  for (const std::string& toml : field_planners) {
    INFO(toml);
    // The last stretch leaves the edge at the critical angle.
    CHECK(rig.cost(*rig.planner(toml), {0, 1}, {6, 0}) <= 6 + std::sqrt(80) + 1e-9);
    CHECK(rig.cost(*rig.planner(toml), {0, 0}, {6, 1}) == Approx(6 + std::sqrt(80)).epsilon(0.005));
  }
}

TEST_CASE("Field D* does not leave a dear cell by an edge that only looks cheap") {
  // Both ends of the edge between the two dear cells are cheap, but its middle is not.
  Rig rig({".9#",  //
           ".8.",  //
           "...",  //
           "..."});
  for (const std::string& toml : field_planners) {
    INFO(toml);
    CHECK(rig.cost(*rig.planner(toml), {1.5, 0.5}, {1.5, 3.5}) < 7.7);
  }
}

TEST_CASE("Field D* does not slip between two blocked cells that touch at a corner") {
  Rig rig({"...#",  //
           "..#.",  //
           ".#..",  //
           "#..."});
  for (const std::string& toml : field_planners) {
    INFO(toml);
    const test::Probe probe;
    CHECK_FALSE(rig.plan(*rig.planner(toml), {0.5, 0.5}, {3.5, 3.5}, probe.context()));
    CHECK_THAT(probe.message(), Mentions("no chain of free cells"));
  }
}

TEST_CASE("Field D* follows a one-cell corridor that is lined with pinches") {
  Rig rig({"..#.#.",  //
           "#..#.#",  //
           ".#..#.",  //
           "#.#..#",  //
           ".#.#.."});
  for (const std::string& toml : field_planners) {
    INFO(toml);
    CHECK(rig.cost(*rig.planner(toml), {0.5, 0.5}, {5.5, 4.5}) <= 9);
  }
}

TEST_CASE("Field D* joins equal points and points in one cell or in two") {
  Rig rig({".#.#.",  //
           "#.#..",  //
           ".#..."});
  for (const std::string& toml : field_planners) {
    INFO(toml);
    const auto planner = rig.planner(toml);
    CHECK(rig.cost(*planner, {3.5, 2.5}, {3.5, 2.5}) == 0);
    // Every corner of this cell is a pinch.
    CHECK(rig.cost(*planner, {1.2, 1.5}, {1.9, 1.5}) == Approx(0.7));
    CHECK(rig.cost(*planner, {3.5, 2.5}, {4.5, 2.5}) <= 1.25);
    CHECK(rig.cost(*planner, {5, 3}, {5, 0}) == Approx(3));
  }
}

TEST_CASE("a horizon cuts the path short but not before that length") {
  Rig rig(level_grid({.width = 300, .height = 9}));
  for (const std::string& toml : field_planners) {
    INFO(toml);
    const test::Probe probe;
    const double cost =
        rig.cost(rig.plan(*rig.planner(toml), {0.5, 4}, {299, 4}, probe.context(), 50));
    CHECK(cost >= 50);
    CHECK(cost < 70);
  }
}

TEST_CASE("a search that ran out of time carries on at the next query") {
  Rig rig(level_grid({.width = 150, .height = 150}));
  rig.set({75, 0, 76, 149}, blocked);
  for (const std::string& toml : {dstar_lite, uniform, multires + "coarse_factor = 2"}) {
    INFO(toml);
    const auto planner = rig.planner(toml);
    const test::Probe late(0);
    CHECK_THROWS_AS(rig.plan(*planner, {0.5, 0.5}, {149.5, 0.5}, late.context()), Error);
    CHECK(rig.cost(*planner, {0.5, 0.5}, {149.5, 0.5}) ==
          Approx(rig.cost(*rig.planner(toml), {0.5, 0.5}, {149.5, 0.5})));
  }
}

TEST_CASE("extraction ends where one huge cost swallows all the others") {
  Rig rig(level_grid({.width = 20, .height = 20}));
  rig.set({15, 0, 17, 20}, 1e30F);
  rig.set({5, 0, 6, 18}, blocked);
  std::vector<std::string> planners = field_planners;
  planners.push_back(dstar_lite);
  for (const std::string& toml : planners) {
    INFO(toml);
    CHECK(rig.cost(*rig.planner(toml), {0.5, 0.5}, {19.5, 9.5}) == Approx(2e30).epsilon(0.1));
  }
}

}  // namespace vernier::terrain
