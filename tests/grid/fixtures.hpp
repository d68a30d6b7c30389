// Random grids, and ways to run plugins on a grid.
#pragma once

#include <random>
#include <vernier/planner.hpp>
#include <vernier/segment.hpp>

#include "support/catch.hpp"

namespace vernier::grid_test {

/// The same numbers with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int below(int limit) { return static_cast<int>(engine_() % static_cast<unsigned>(limit)); }
  int between(int least, int most) { return least + below(most - least + 1); }
  bool chance(int percent) { return below(100) < percent; }
  Cell cell(const Frame& frame) { return {below(frame.width), below(frame.height)}; }
  Box box(const Frame& frame, int longest) {
    const Cell corner = cell(frame);
    return frame.clip(
        {corner.x, corner.y, corner.x + between(1, longest), corner.y + between(1, longest)});
  }
  std::optional<Cell> free_cell(const GridView& view) {
    for (int attempt = 0; attempt < 50; ++attempt) {
      if (const Cell found = cell(view.frame); view.is_free(found)) return found;
    }
    return std::nullopt;
  }

 private:
  std::mt19937 engine_;
};

/// Scattered cells and long walls, on cells that are oblong one time in three.
struct RandomMap {
  RandomMap(unsigned seed, bool with_costs, int longest_side = 70)
      : dice(seed), weighted(with_costs) {
    Frame frame{dice.between(1, longest_side), dice.between(1, longest_side)};
    if (dice.chance(33)) frame.step_y = dice.chance(50) ? 1.4 : 0.3;
    const int clutter = dice.chance(50) ? dice.below(4) : dice.below(35);
    std::vector<float> costs(frame.cell_count());
    for (float& cost : costs) cost = dice.chance(clutter) ? blocked : free_cost();
    grid = std::make_shared<CostGrid>(frame, std::move(costs));
    for (int walls = dice.below(6); walls > 0; --walls) {
      Box wall = dice.box(frame, longest_side / 2);
      (dice.chance(50) ? wall.x1 : wall.y1) = 0;
      grid->set({wall.x0, wall.y0, std::max(wall.x1, wall.x0 + 1), std::max(wall.y1, wall.y0 + 1)},
                blocked);
    }
  }

  float free_cost() {
    if (!weighted) return 1;
    return dice.chance(2) ? 5000 : static_cast<float>(dice.between(5, 60)) / 10;
  }
  void edit() {
    for (int boxes = dice.below(4); boxes > 0; --boxes) {
      const Box box = dice.box(grid->frame(), 7);
      grid->set(box, dice.chance(40) ? blocked : free_cost());
    }
  }

  Dice dice;
  bool weighted;
  std::shared_ptr<CostGrid> grid;
};

/// A planner plugin on a grid, asked in cells.
class CellPlanner {
 public:
  CellPlanner(test::Plugins& plugins, const std::string& toml)
      : grid_(plugins.checker().find<Grid>()),
        planner_(plugins.create("planner", toml).find<Planner>()) {}

  std::optional<Path> plan(Cell start, Cell goal, Context context, double horizon = blocked) const {
    const Point from = grid_->frame().to_world(start);
    const Point to = grid_->frame().to_world(goal);
    return planner_->plan({State{from.x, from.y}, State{to.x, to.y}, horizon}, context);
  }

  /// Infinite when there is no path. A path that is blocked, or has other ends, fails the test.
  double cost(Cell start, Cell goal) const {
    const auto path = plan(start, goal, test::Probe().context());
    if (!path) return blocked;
    const GridView view = grid_->view();
    const auto at = [&](std::size_t i) { return view.frame.to_grid(to_point((*path)[i])); };
    double sum = 0;
    for (std::size_t i = 1; i < path->size(); ++i) sum += segment_cost(view, at(i - 1), at(i)).cost;
    REQUIRE((sum < blocked && at(0) == centre(start) && at(path->size() - 1) == centre(goal)));
    return sum;
  }

 private:
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<Planner> planner_;
};

inline std::string searching_with(const std::string& searcher) {
  return "plugin = 'grid_search'\nsearcher = " + searcher;
}

/// Calls `check(cost, least)` for random queries between random edits, where `least` is dijkstra's.
template <class Check>
void hold_against_dijkstra(RandomMap& map, const std::string& planner, Check check) {
  test::Plugins plugins(map.grid, map.dice.chance(20) ? "robot.radius = 1" : "");
  const CellPlanner reference(plugins, searching_with("'dijkstra'"));
  const CellPlanner subject(plugins, planner);
  const GridView view = plugins.checker().find<Grid>()->view();
  for (int query = 0; query < 16; ++query) {
    CAPTURE(query);
    if (query % 4 == 3 || query > 11) map.edit();
    plugins.update();
    const auto start = map.dice.free_cell(view);
    const auto goal = map.dice.free_cell(view);
    if (start && goal) check(subject.cost(*start, *goal), reference.cost(*start, *goal));
  }
}

inline bool same_cost(double cost, double least) {
  return cost == least || std::abs(cost - least) <= 1e-8 * std::min(cost, least);
}

/// A config for a drawing, which is written into the folder as a Moving AI map.
inline host::Config drawn_config(const test::TempDir& folder, const test::Drawing& rows,
                                 const std::string& planner) {
  folder.write("drawn.map", test::movingai_text(rows));
  return host::Config::parse("map.file = 'drawn.map'\n[planner]\n" + planner, folder.path());
}

}  // namespace vernier::grid_test
