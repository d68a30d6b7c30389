// Seeded maps, edits and queries that aim at the weak places of the grid planners.
#pragma once

#include "grid_optimum.hpp"
#include "rig.hpp"

namespace vernier::terrain {

/// Cells of cost 1, against cells of one high cost or blocked ones: scattered at any density, in
/// patches, or in thin walls with gaps.
class HardMap {
 public:
  /// `high` may be `blocked`. One map in five has oblong cells.
  HardMap(std::uint64_t seed, int side, float high)
      : dice_(seed),
        high_(high),
        grid_(level_grid({.width = side - dice_.below(4),
                          .height = side - dice_.below(4),
                          .step_x = dice_.below(5) == 0 ? 0.7 : 1})) {
    const int layout = dice_.below(4);
    if (layout <= 1) scatter(high_, high_ == blocked ? 0.4 * dice_.unit() : dice_.unit());
    if (layout == 1) scatter(blocked, 0.15 * dice_.unit());
    for (int count = layout == 2 ? 2 + dice_.below(14) : 0; count > 0; --count) add_wall();
    for (int count = layout == 3 ? side + dice_.below(side) : 0; count > 0; --count) add_patch();
  }

  const std::shared_ptr<CostGrid>& grid() const { return grid_; }
  Dice& dice() { return dice_; }

  /// Changes single cells at the corners of 4 x 4 blocks, and now and then adds a wall.
  void edit() {
    if (dice_.below(4) == 0) add_wall();
    for (int count = 1 + dice_.below(6); count > 0; --count) {
      const Cell at = dice_.cell(frame());
      const Cell corner{at.x / 4 * 4, at.y / 4 * 4};
      const std::array costs{1.0F, high_, blocked};
      const float cost = costs[dice_.below(3)];
      const int dx = dice_.below(2);
      const int dy = dice_.below(2);
      grid_->set(box_of({corner.x - dx, corner.y - dy}), cost);
      // With the cell diagonally opposite, it closes or opens the corner.
      if (dice_.below(2) == 0) grid_->set(box_of({corner.x - 1 + dx, corner.y - 1 + dy}), cost);
    }
  }

  /// Any free cell, or half of the time one close to `other`.
  Cell end_for(Cell other) {
    const Cell near{other.x + dice_.below(13) - 6, other.y + dice_.below(13) - 6};
    return dice_.below(2) == 0 && grid_->view().is_free(near) ? near
                                                              : dice_.free_cell(grid_->view());
  }
  /// The centre, or half of the time any point inside the cell.
  GridPoint point_in(Cell cell) {
    if (dice_.below(2) == 0) return centre(cell);
    return {cell.x + 0.01 + 0.98 * dice_.unit(), cell.y + 0.01 + 0.98 * dice_.unit()};
  }

 private:
  const Frame& frame() const { return grid_->frame(); }

  void scatter(float cost, double density) {
    for (int y = 0; y < frame().height; ++y) {
      for (int x = 0; x < frame().width; ++x) {
        if (dice_.unit() < density) grid_->set(box_of({x, y}), cost);
      }
    }
  }
  void add_wall() {
    constexpr std::array<Cell, 4> steps{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};
    const Cell step = steps[dice_.below(4)];
    const float cost = dice_.below(4) == 0 ? blocked : high_;
    const int thickness = 1 + dice_.below(2);
    const Cell middle = dice_.cell(frame());
    const int reach = 1 + dice_.below(frame().width / 2);
    for (int i = -reach; i <= reach; ++i) {
      const Cell at{middle.x + i * step.x, middle.y + i * step.y};
      if (dice_.below(30) != 0) grid_->set({at.x, at.y, at.x + thickness, at.y + 1}, cost);
    }
  }
  void add_patch() {
    const Cell at = dice_.cell(frame());
    const int most = 2 + frame().width / 5;
    grid_->set({at.x, at.y, at.x + 1 + dice_.below(most), at.y + 1 + dice_.below(most)},
               dice_.below(2) == 0 ? high_ : 1);
  }

  Dice dice_;
  float high_;
  std::shared_ptr<CostGrid> grid_;
};

/// Asks each planner `rounds` times 5 queries, and calls `check(planner's index, cost, optimum)`.
/// The map is edited between rounds. The goal stays for two, so that searches are repaired.
template <class Check>
void compare_with_optimum(HardMap& map, const std::vector<std::string>& tomls, int rounds,
                          Check check) {
  Rig rig(map.grid());
  const GridView view = map.grid()->view();
  std::vector<std::shared_ptr<Planner>> planners;
  planners.reserve(tomls.size());
  for (const std::string& toml : tomls) planners.push_back(rig.planner(toml));

  Cell goal{};
  GridPoint to;
  for (int round = 0; round < rounds; ++round) {
    if (round > 0) map.edit();
    if (round % 2 == 0 || !view.is_free(goal)) {
      goal = map.dice().free_cell(view);
      to = map.point_in(goal);
    }
    rig.update();
    const std::vector<double> least = least_costs_from(view, goal);
    for (int query = 0; query < 5; ++query) {
      const Cell start = map.end_for(goal);
      const GridPoint from = map.point_in(start);
      // An 8-connected path joins an end that is off centre to the centre of its cell.
      const double optimum = view.cost(start) * view.frame.length(from, centre(start)) +
                             least[view.frame.index(start)] +
                             view.cost(goal) * view.frame.length(centre(goal), to);
      for (std::size_t i = 0; i < planners.size(); ++i) {
        check(i, rig.cost(*planners[i], from, to), optimum);
      }
    }
  }
}

}  // namespace vernier::terrain
