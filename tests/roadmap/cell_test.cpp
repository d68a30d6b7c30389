#include <algorithm>
#include <random>

#include "planners/sensor_roadmap/guide.hpp"
#include "planners/sensor_roadmap/paper_rules.hpp"
#include "support/catch.hpp"

namespace vernier::sensor_roadmap {
namespace {

/// A point robot's view from a spot in a drawing.
struct Outlook {
  Outlook(const test::Drawing& rows, Point spot, double radius = 0)
      : grid(test::draw_grid(rows)),
        lattice(grid->frame(), true, radius),
        scan(test::Plugins(grid)
                 .create("sensor", "plugin = 'range_finder'")
                 .find<Sensor>()
                 ->scan({spot.x, spot.y, 0}, test::Probe().context())),
        view(lattice, scan) {
    view.add(scan);
  }

  std::shared_ptr<CostGrid> grid;
  Lattice lattice;
  Scan scan;
  View view;
};

/// 41 sites square, with a wall of 5 sites at x = 26 in front of the middle.
test::Drawing field_with_screen() {
  test::Drawing rows(41, std::string(41, '.'));
  for (std::size_t y = 18; y <= 22; ++y) rows[y][26] = '#';
  return rows;
}

}  // namespace

TEST_CASE("the cell radius follows equations 6 to 8") {
  const CellLimits paper;
  CHECK(cell_radius(std::vector{5.0, 5.0, 5.0, 5.0}, paper) == 2);
  CHECK(cell_radius(std::vector{0.1, 0.1, 5.0, 5.0}, paper) == 0.4);
  // R_i = 1 + 0.75^i, and equation 8 first holds for i = 9.
  CHECK(cell_radius(std::vector{1.0, 5.0, 5.0, 5.0}, paper) == Approx(1 + std::pow(0.75, 9)));
  // Equation 3.
  CHECK(cell_radius(std::vector{1.0, 5.0, 5.0, 5.0}, {.threshold = 0}) == Approx(1).epsilon(1e-4));
}

TEST_CASE("rules A-1 to A-4 place nodes on the cell's boundary") {
  const Outlook outlook(field_with_screen(), {20, 20});
  const Cell cell(outlook.view, {0, 15, 15});
  const GridPoint middle = outlook.view.origin();
  const auto distance = [&](GridPoint point) {
    return outlook.lattice.frame.length(middle, point);
  };

  CHECK(towards_goal(cell, {20.5, 40.5})->y == Approx(35.5));
  CHECK_FALSE(towards_goal(cell, {40.5, 20.5}));

  const std::vector<GridPoint> arcs = arc_ends(cell);
  REQUIRE(arcs.size() == 2);
  for (const GridPoint end : arcs) {
    CHECK(distance(end) == Approx(15).margin(0.1));
    // At the edge of the screen's shadow, which takes in the sites whose centres it hides.
    CHECK(std::abs(end.y - middle.y) / (end.x - middle.x) == Approx(3 / 5.5).margin(0.1));
  }

  const std::vector<GridPoint> dead = dead_angle_ends(cell);
  CHECK(dead.size() == 4);
  CHECK(std::ranges::count_if(dead, [&](GridPoint end) { return distance(end) < 10; }) == 2);

  Roadmap roadmap(outlook.lattice.frame);
  const Node node = roadmap.add(middle);
  roadmap.set_cell(node, cell.outline());
  CHECK(cells_holding(roadmap, {10, 20}) == std::vector{node});
  CHECK(cells_holding(roadmap, {30, 20}).empty());
  CHECK(cells_holding(roadmap, {2, 20}).empty());
}

TEST_CASE("a view is shrunk by the robot and by what is hidden but not by the map's edge") {
  const Outlook outlook(field_with_screen(), {20, 20}, 2);
  CHECK(outlook.view.is_clear({23, 20}));
  CHECK_FALSE(outlook.view.is_clear({24, 20}));
  CHECK_FALSE(outlook.view.is_clear({35, 20}));
  CHECK(outlook.view.is_clear({0, 20}));
  CHECK_FALSE(outlook.view.is_clear({-1, 20}));
}

TEST_CASE("dilation agrees with the distance between centres") {
  std::mt19937 random(5);
  const Frame frame{.step_x = 0.5, .step_y = 0.8};
  for (const double radius : {0.0, 0.5, 3.3, 40.0}) {
    const Footprint footprint(frame, radius);
    const Box inner{-70, -10, 70, 10};
    Bitmap bitmap(grown(inner, footprint.reach()));
    std::vector<Site> members(3);
    for (Site& site : members) {
      site = {static_cast<int>(random() % 140) - 70, static_cast<int>(random() % 20) - 10};
      bitmap.set(site);
    }
    const Bitmap dilated = bitmap.dilated(footprint);
    int wrong = 0;
    for (int y = inner.y0; y < inner.y1; ++y) {
      for (int x = inner.x0; x < inner.x1; ++x) {
        const bool is_near = std::ranges::any_of(members, [&](Site site) {
          return frame.length(centre(site), centre({x, y})) <= radius;
        });
        wrong += dilated[{x, y}] == is_near ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("the guide measures round walls and keeps to its budget") {
  const Lattice lattice({200, 200}, true, 0);
  Layer wall;
  for (int y = 1; y < 200; ++y) wall.set({100, y});
  Walls walls(lattice, wall);
  const GridPoint robot{50.5, 150.5};
  Guide guide;
  const auto instalments = [&](Guide::Progress end) {
    guide.restart(lattice.frame, walls, {150.5, 150.5}, robot);
    for (int count = 1;; ++count) {
      int budget = 50;
      const Guide::Progress progress = guide.advance(robot, budget);
      REQUIRE(budget >= 0);
      if (progress != Guide::Progress::searching) return progress == end ? count : 0;
    }
  };

  CHECK(instalments(Guide::Progress::ready) > 1);
  CHECK(guide.estimate(robot) == Approx(2 * std::hypot(50, 150)).epsilon(0.1));
  CHECK_FALSE(guide.is_outdated_at(robot));
  walls.give_up({100, 0});
  CHECK(guide.is_outdated_at(robot));
  CHECK(instalments(Guide::Progress::cut_off) > 1);
}

}  // namespace vernier::sensor_roadmap
