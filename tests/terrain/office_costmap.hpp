// An indoor costmap as Nav2's inflation layer makes it.
#pragma once

#include <cmath>

#include "rig.hpp"

namespace vernier::terrain {

/// Square rooms of `room` cells of 5 cm, with a door of 1 m in each wall. Cells within 0.22 m of a
/// wall are blocked. From there to 0.7 m, the cost falls smoothly from 5.
inline std::shared_ptr<CostGrid> office_costmap(std::uint64_t seed, int rooms, int room) {
  constexpr double cell_size = 0.05;
  constexpr int door = 20;
  constexpr int reach = 14;
  const int side = rooms * room + 1;
  const Frame frame{.width = side, .height = side, .step_x = cell_size, .step_y = cell_size};
  std::vector<float> costs(frame.cell_count(), 1);
  const auto add_wall_cell = [&](Cell wall) {
    for (int dy = -reach; dy <= reach; ++dy) {
      for (int dx = -reach; dx <= reach; ++dx) {
        const Cell cell{wall.x + dx, wall.y + dy};
        const double distance = cell_size * std::sqrt(dx * dx + dy * dy);
        if (!frame.contains(cell) || distance > 0.7) continue;
        const auto inflated = static_cast<float>(1 + 4 * std::exp(-3 * (distance - 0.22)));
        float& cost = costs[frame.index(cell)];
        cost = std::max(cost, distance < 0.22 ? blocked : inflated);
      }
    }
  };
  Dice dice(seed);
  for (int line = 0; line < side; line += room) {
    for (int first = 0; first + 1 < side; first += room) {
      for (const bool vertical : {false, true}) {
        const int gap = line == 0 || line == side - 1 ? side : 5 + dice.below(room - door - 10);
        for (int i = 0; i <= room; ++i) {
          if (i >= gap && i < gap + door) continue;
          add_wall_cell(vertical ? Cell{line, first + i} : Cell{first + i, line});
        }
      }
    }
  }
  return std::make_shared<CostGrid>(frame, std::move(costs));
}

}  // namespace vernier::terrain
