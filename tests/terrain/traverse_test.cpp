// The shipped terrain, planned over and driven through.
#include "load.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

const host::Query across{State{15.5, 40.5}, State{378.5, 255.5}};

host::Config example(const std::string& name) {
  return host::Config::load(test::source_file("configs/" + name + ".toml"));
}

/// A drive over a drawing in which '#' is blocked, with cells of side 1 and row 0 at the top.
host::Result drive_through(const test::Drawing& rows, const std::string& tables, State goal) {
  const test::TempDir dir;
  std::string text = "ncols " + std::to_string(rows[0].size()) + "\nnrows " +
                     std::to_string(rows.size()) + "\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
  for (const std::string& row : rows) {
    for (const char cell : row) text += cell == '#' ? "-9999 " : "1 ";
  }
  const auto config =
      host::Config::parse(raster_table(dir.write("map.asc", text), as_costs) +
                          "[sensor]\nplugin = 'range_finder'\nrange = 2\n" + tables);
  return host::Simulation(config).drive({State{0.5, 0.5}, std::move(goal)});
}

}  // namespace

TEST_CASE("a 16-bit PNG is placed by the config or by a world file") {
  const test::TempDir dir;
  const std::string path =
      dir.write("hills.png", test::read_file(test::source_file("configs/assets/foothills.png")));
  const auto plain = load_raster(path, as_costs + "no_data = 0\ncell_size = 2");
  CHECK(plain->frame().to_world(GridPoint{400, 300}) == Point{800, 600});
  CHECK(plain->view().cost({215, 272}) == blocked);
  CHECK(plain->view().cost({95, 205}) > 4000);

  dir.write("hills.pgw", "5\r\n0\r\n0\r\n-5\r\n1002.5\r\n8997.5\r\n");
  CHECK(load_raster(path)->frame().origin == Point{1000, 7500});
  CHECK_THROWS_WITH(load_raster(path, "cell_size = 2"), Mentions("its own cell size"));
}

TEST_CASE("on the example terrain Field D* beats the 8-connected optimum") {
  const host::Config config = example("terrain");
  const host::Result field = host::Pipeline(config).plan(across);
  const host::Result grid = host::Pipeline(config.with("planner.plugin=grid_search")).plan(across);
  REQUIRE(field.solved());
  CHECK(field.cost < 0.98 * grid.cost);
}

TEST_CASE("the example traverse stays close to the known-map cost with few fine cells") {
  const host::Result driven = host::Simulation(example("traverse")).drive(across);
  REQUIRE(driven.solved());
  CHECK(driven.cost < 1.1 * host::Pipeline(example("terrain")).plan(across).cost);
  CHECK(driven.stats.at("cells") < 0.13 * 400 * 300);
}

TEST_CASE("a drive backs out of a dead end and shows a sealed goal to be unreachable") {
  test::Drawing rows{"............",  //
                     "..########..",  //
                     ".........#..",  //
                     "..########.#",  //
                     ".........#..",  //
                     ".........#.."};
  std::vector<std::string> planners = field_planners;
  planners.push_back(dstar_lite);
  for (const std::string& toml : planners) {
    for (const std::string prior : {"", "[drive]\ncoarsen = 3\n", "[robot]\nradius = 0.4\n"}) {
      INFO(toml << prior);
      rows[3][10] = '.';
      const host::Result open = drive_through(rows, prior + "[planner]\n" + toml, {11.5, 0.5});
      CHECK(open.solved());
      rows[3][10] = '#';
      const host::Result sealed = drive_through(rows, prior + "[planner]\n" + toml, {11.5, 0.5});
      CHECK(sealed.status == Status::no_path);
    }
  }
}

}  // namespace vernier::terrain
