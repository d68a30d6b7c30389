#include "drive/belief.hpp"
#include "host/project.hpp"

namespace vernier::test {
namespace {

const Drawing cul_de_sac{
    "..............",  //
    "...########...",  //
    "..........#...",  //
    "...########...",  //
    "..............",
};

host::Result drive_across(const Project& project) {
  return host::Simulation(project.config()).drive({State{0, 2}, State{13, 2}});
}

}  // namespace

TEST_CASE("a driving planner knows only what the sensor has seen") {
  const std::string tables = "[planner]\nplugin = 'grid_search'\n[sensor]\nrange = 2\n";
  const host::Result blind = drive_across(Project(tables, cul_de_sac));
  const host::Result informed =
      drive_across(Project(tables + "[drive]\nprior = 'rooms.map'", cul_de_sac));
  REQUIRE(blind.solved());
  CHECK(informed.length == Approx(9 + 4 * std::sqrt(2)));
  CHECK(blind.length > informed.length + 8);
  CHECK(informed.stats.at("replans") == 0);
}

TEST_CASE("a wrong prior does not make a goal unreachable") {
  const Project project(
      "[planner]\nplugin = 'grid_search'\n[sensor]\nrange = 2\n[drive]\nprior = 'old.map'",
      cul_de_sac);
  project.write("old.map", movingai_text(Drawing(5, ".......#......")));
  CHECK(drive_across(project).solved());
}

TEST_CASE("a robot that looks the wrong way still touches nothing") {
  const host::Result result = drive_across(
      Project("[planner]\nplugin = 'grid_search'\n[sensor]\nfield_of_view = 10\nheading = 180",
              cul_de_sac));
  REQUIRE(result.solved());
  CHECK(result.stats.at("near_misses") > 0);
  CHECK(result.cost == Approx(result.length));
}

TEST_CASE("a planner that steers into a wall is stopped before it") {
  const host::Result result = drive_across(Project(faulty("fault = 'wall'"), cul_de_sac));
  CHECK(result.status == Status::invalid_path);
  CHECK(result.path.back()[0] < 9.5);
}

TEST_CASE("a trip ends at its step limit with the route so far") {
  const host::Result result = drive_across(
      Project("[planner]\nplugin = 'grid_search'\n[drive]\nmax_steps = 2", cul_de_sac));
  CHECK(result.status == Status::timeout);
  CHECK(result.length >= 2);
}

TEST_CASE("a coarse belief takes sensed costs and logs only what differs") {
  const auto truth = draw_grid({"13##", "13##"});
  host::Belief belief(truth->frame(), host::coarsened_prior(truth->view(), 2));
  belief.learn({0, 0}, 1);
  belief.learn({2, 0}, blocked);
  CHECK(belief.publish().new_costs);
  CHECK(belief.state().revision == 1);
  std::vector<float> row(4);
  belief.read({0, 0, 4, 1}, row.data());
  CHECK(row == std::vector<float>{1, 2, blocked, blocked});
}

}  // namespace vernier::test
