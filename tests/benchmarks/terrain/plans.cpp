// Single plans and repairs on real terrain.
#include <fmt/format.h>

#include "experiments.hpp"
#include "text/text.hpp"

namespace vernier::terrain {
namespace {

/// Two free cells that a path joins, at least `share` of the map's width apart.
std::array<Cell, 2> draw_ends(Rig& rig, Planner& reference, Dice& dice, double share) {
  const GridView view = rig.grid().view();
  for (;;) {
    const Cell start = dice.free_cell(view);
    const Cell goal = dice.free_cell(view);
    if (std::hypot(start.x - goal.x, start.y - goal.y) >= share * view.frame.width &&
        rig.cost(reference, centre(start), centre(goal)) < no_route) {
      return {start, goal};
    }
  }
}

}  // namespace

void expand_field(bool full) {
  // With no slope too steep, and the start walled in, the search covers every cell.
  Rig rig(load_raster(terrain_file("N44W072.hgt"), "max_slope = 60\nsteep_cost = 13"));
  for (const Cell wall : {Cell{0, 1}, Cell{1, 1}, Cell{1, 0}}) rig.set(box_of(wall), blocked);
  const Frame& frame = rig.grid().frame();
  const test::TempDir dir;
  const std::string costs = dir.write("costs", {reinterpret_cast<const char*>(rig.grid().costs()),
                                                frame.cell_count() * sizeof(float)});
  const std::string command = fmt::format(
      "/usr/bin/python3 '{}' '{}' {}",
      test::source_file("tests/benchmarks/terrain/mcp_geometric.py"), costs, frame.width);

  std::vector<double> ours;
  std::vector<double> theirs;
  Timed run;
  for (int round = 0; round < (full ? 9 : 3); ++round) {
    run = timed_plan(rig, *rig.planner(uniform), {0.5, 0.5},
                     centre({frame.width / 2, frame.height / 2}));
    ours.push_back(run.seconds);
    if (const auto seconds = text::parse<double>(text::trimmed(test::shell(command).out))) {
      theirs.push_back(*seconds);
    }
  }
  const double per_cell = 1e6 / static_cast<double>(frame.cell_count());
  fmt::print("field_dstar     {:.3f} us a cell ({} expansions on {} x {} cells)\n",
             median(ours) * per_cell, run.expansions, frame.width, frame.height);
  if (theirs.empty()) {
    fmt::print("MCP_Geometric   skipped: python3-skimage is not installed\n");
    return;
  }
  fmt::print("MCP_Geometric   {:.3f} us a cell\nfield_dstar is {:.2f} times as fast\n",
             median(theirs) * per_cell, median(theirs) / median(ours));
}

void time_repairs(bool full) {
  const int queries = full ? 40 : 7;
  fmt::print(
      "A fresh plan's time over a repair's, after 3 x 3 cells of the path are blocked 6 cells\n"
      "ahead of the robot; {} queries a file, with the whole path extracted\n",
      queries);
  fmt::print("{:<21}{:<22}{:>9}{:>10}{:>8}{:>7}\n", "file", "planner", "fresh ms", "repair ms",
             "median", "least");
  for (const char* name : real_terrains) {
    const auto terrain = load_raster(terrain_file(name));
    for (const auto& [title, toml] : {std::pair{"dstar_lite", dstar_lite},
                                      {"field_dstar", uniform},
                                      {"multires_field_dstar", multires}}) {
      Dice dice(12);
      std::vector<double> fresh;
      std::vector<double> repairs;
      std::vector<double> ratios;
      while (std::ssize(ratios) < queries) {
        Rig rig(copy_of(*terrain));
        const auto [start, goal] = draw_ends(rig, *rig.planner(astar), dice, 0.3);
        const auto planner = rig.planner(toml);
        const test::Probe probe;
        const Path path = *rig.plan(*planner, centre(start), centre(goal), probe.context());
        const auto from_start = [&](std::size_t i) {
          const GridPoint at = terrain->frame().to_grid(to_point(path[i]));
          return GridPoint{at.x - start.x, at.y - start.y};
        };
        std::size_t ahead = 1;
        while (std::hypot(from_start(ahead).x, from_start(ahead).y) < 6) ++ahead;
        const GridPoint way = from_start(ahead);
        const Cell at{start.x + static_cast<int>(std::floor(6 * way.x / std::hypot(way.x, way.y))),
                      start.y + static_cast<int>(std::floor(6 * way.y / std::hypot(way.x, way.y)))};
        rig.set({at.x - 1, at.y - 1, at.x + 2, at.y + 2}, blocked);

        const Timed repair = timed_plan(rig, *planner, centre(start), centre(goal));
        if (repair.cost == no_route) continue;
        repairs.push_back(repair.seconds);
        fresh.push_back(timed_plan(rig, *rig.planner(toml), centre(start), centre(goal)).seconds);
        ratios.push_back(fresh.back() / repair.seconds);
      }
      fmt::print("{:<21}{:<22}{:>9.1f}{:>10.2f}{:>8.0f}{:>7.0f}\n", name, title,
                 1e3 * median(fresh), 1e3 * median(repairs), median(ratios),
                 std::ranges::min(ratios));
    }
  }
}

}  // namespace vernier::terrain
