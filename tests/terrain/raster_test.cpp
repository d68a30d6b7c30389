#include <fmt/format.h>

#include "load.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

const std::string header = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n";

std::shared_ptr<CostGrid> load_ascii(const std::string& text, const std::string& keys = as_costs) {
  const test::TempDir dir;
  return load_raster(dir.write("map.asc", text), keys);
}

std::vector<float> costs_of(const Grid& grid) {
  return {grid.costs(), grid.costs() + grid.frame().cell_count()};
}

}  // namespace

TEST_CASE("an ESRI ASCII grid has its last row at the least y") {
  const auto grid = load_ascii(header + "NODATA_value -1\n1 2 3\n4 -1 6.5\n");
  CHECK(costs_of(*grid) == std::vector<float>{4, blocked, 6.5, 1, 2, 3});
  CHECK(grid->frame().to_world(Cell{0, 0}) == Point{105, 205});
}

TEST_CASE("an ESRI ASCII grid reads the same however it was saved") {
  const std::string text =
      GENERATE(as<std::string>(), "\xEF\xBB\xBF" + header + "1 2 3\r\n4 5 6.5\r\n\r\n",
               "NROWS\t2\nNCOLS\t3\nCELLSIZE 1e1\nXLLCENTER 105\nYLLCENTER 205\n1 2\n3 4\n+5 65E-1",
               "ncols 3\nnrows 2\nxllcorner 100,0\nyllcorner 200\ndx 10\ndy 10\n1 2 3\n4 5 6,5\n");
  const auto grid = load_ascii(text);
  CHECK(costs_of(*grid) == std::vector<float>{4, 5, 6.5, 1, 2, 3});
  CHECK(grid->frame().origin == Point{100, 200});
}

TEST_CASE("a faulty ESRI ASCII grid is refused with its cause") {
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n4 x 6\n"),
                    Mentions("map.asc:7: 'x' is not a number"));
  CHECK_THROWS_WITH(load_ascii(header + "1.0 2.0 3.0\n4.0 5.0\n"), Mentions("the file holds 5"));
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n4 5 6 7\n"), Mentions("one too many"));
  CHECK_THROWS_WITH(load_ascii(header + "ncols 3\n"), Mentions("given twice"));
  CHECK_THROWS_WITH(load_ascii("ncols 3\nnrows 2\n1 2 3 4 5 6"), Mentions("no cellsize"));
  CHECK_THROWS_WITH(load_ascii("ncols -3\nnrows 2\n"), Mentions("above zero"));
  CHECK_THROWS_WITH(load_ascii("ncols 1e6\nnrows 1e6\nxllcorner 0\nyllcorner 0\ncellsize 1\n"),
                    Mentions("limits.cells"));
  CHECK_THROWS_WITH(load_ascii("ncols 30000\nnrows 30000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1"),
                    Mentions("too short"));
  CHECK_THROWS_WITH(load_ascii(""), Mentions("map.asc"));
}

TEST_CASE("a cost that is negative or zero is refused by its cell") {
  const std::string value = GENERATE(as<std::string>(), "-2", "0");
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n4 5 " + value),
                    Mentions("row 2, column 3, at (125, 205), costs " + value));
}

TEST_CASE("a cost of NaN is blocked and min_cost raises those from zero up") {
  const std::string keys = as_costs + "min_cost = 0.5";
  CHECK(costs_of(*load_ascii(header + "1 2 3\n0 0.25 nan", keys)) ==
        std::vector<float>{0.5, 0.5, blocked, 1, 2, 3});
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n0 0 0"), Mentions("map.min_cost"));
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n0 0 -1", keys), Mentions("costs -1"));
  CHECK_THROWS_WITH(load_ascii(header + "1 2 3\n0 0 0", "min_cost = 1"), Mentions("values"));
}

TEST_CASE("max_step blocks both sides of a step and allows one of just that height") {
  const std::string terraces = header + "700.1 700.1 701.2\n700.1 700.1 701.2\n";
  const std::vector<float> costs = costs_of(*load_ascii(terraces, "max_step = 1"));
  CHECK(costs == std::vector<float>{1, blocked, blocked, 1, blocked, blocked});
  CHECK(std::ranges::count(costs_of(*load_ascii(terraces, "max_step = 1.1")), blocked) == 0);
}

TEST_CASE("a no-data value from the file or the config blocks its cells") {
  CHECK(load_ascii(header + "nodata_value nan\n1 2 3\n4 5 nan")->view().cost({2, 0}) == blocked);
  CHECK(load_ascii(header + "1 2 3\n4 5 0", as_costs + "no_data = 0")->view().cost({2, 0}) ==
        blocked);
}

TEST_CASE("elevations cost by their slope and are blocked past the steepest") {
  const std::string ramp = header + "0 5 10\n0 5 10\n";
  CHECK(costs_of(*load_ascii(ramp, "max_slope = 45\nsteep_cost = 9")) == std::vector<float>(6, 5));
  CHECK(costs_of(*load_ascii(ramp, "max_slope = 26")) == std::vector<float>(6, blocked));
  CHECK(costs_of(*load_ascii(ramp, "max_slope = 45\nscale = 0.5")) == std::vector<float>(6, 2));
}

TEST_CASE("a hole in the elevations is blocked and makes no cliff around it") {
  const std::string hole = GENERATE(as<std::string>(), "-9999", "NaN");
  CHECK(costs_of(*load_ascii(header + "700 700 700\n700 " + hole + " 700", "")) ==
        std::vector<float>{1, blocked, 1, 1, 1, 1});
}

TEST_CASE("a prj file or tiny cells or the config mark a grid as in degrees") {
  const test::TempDir dir;
  const auto at_cell_size = [](double size) {
    return fmt::format("ncols 1\nnrows 1\nxllcorner 8\nyllcorner 47\ncellsize {}\n5", size);
  };
  const std::string path = dir.write("map.asc", at_cell_size(0.1));
  CHECK(load_raster(path)->frame().unit_y == 1);
  CHECK(load_raster(path, "coordinates = 'degrees'")->frame().unit_y == Approx(111172).margin(5));
  dir.write("map.prj", R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"]])");
  CHECK(load_raster(path)->frame().unit_y > 1e5);
  CHECK(load_raster(path)->frame().epsg == 4326);
  dir.write("map.prj",
            R"(PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4150"]],AUTHORITY["EPSG","2056"]])");
  CHECK(load_raster(path)->frame().unit_y == 1);
  CHECK(load_raster(path)->frame().epsg == 2056);
  dir.write("map.prj", R"(PROJCS["WGS_1984_UTM_Zone_7S",GEOGCS["GCS_WGS_1984"]])");
  CHECK(load_raster(path)->frame().epsg == 32707);

  CHECK(load_ascii(at_cell_size(0.001))->frame().unit_y > 1e5);
  CHECK(load_ascii(at_cell_size(0.001), "coordinates = 'lengths'")->frame().unit_y == 1);
}

TEST_CASE("an SRTM tile is big-endian and placed by its name") {
  const test::TempDir dir;
  const std::string heights("\1\2\0\1\0\1\0\1\x80\0\0\1\0\1\0\1\0\7", 18);
  const auto grid = load_raster(dir.write("s05W072.HGT", heights), as_costs);
  CHECK(costs_of(*grid) == std::vector<float>{1, 1, 7, 1, blocked, 1, 258, 1, 1});
  CHECK(grid->frame().to_world(Cell{0, 0}) == Point{-72, -5});
  CHECK(grid->frame().to_world(Cell{2, 2}) == Point{-71, -4});
  CHECK_THROWS_WITH(load_raster(dir.write("tile.hgt", heights)), Mentions("N44W072"));
  CHECK_THROWS_WITH(load_raster(dir.write("N01E001.hgt", heights.substr(2))),
                    Mentions("cut short"));
}

TEST_CASE("Field D* costs at most 0.97 of the 8-connected optimum on real terrain",
          "[data][slow]") {
  SKIP_WITHOUT_DATA();
  double sum = 0;
  int count = 0;
  for (const char* name : {"N44W072.hgt", "USGS_13_n00e011.tif", "zSW3.asc"}) {
    Rig rig(load_raster(test::data_file(std::string("terrain/") + name)));
    const auto field = rig.planner(uniform);
    const auto grid = rig.planner(astar);
    Dice dice(4);
    for (const int wanted = count + 4; count < wanted;) {
      const GridPoint start = centre(dice.free_cell(rig.grid().view()));
      const GridPoint goal = centre(dice.free_cell(rig.grid().view()));
      const double optimum = rig.cost(*grid, start, goal);
      if (optimum == no_route) continue;
      sum += rig.cost(*field, start, goal) / optimum;
      ++count;
    }
  }
  CHECK(sum / count <= 0.97);
}

}  // namespace vernier::terrain
