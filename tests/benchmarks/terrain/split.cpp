// The first experiment of Ferguson and Stentz's Multi-resolution Field D* (their Figure 6).
#include <fmt/format.h>

#include <tuple>

#include "experiments.hpp"

namespace vernier::terrain {
namespace {

constexpr int blocks = 100;
constexpr int factor = 10;
constexpr GridPoint agent{0, 0.5 * blocks* factor};
constexpr GridPoint target{blocks * factor, 0.5 * blocks* factor};

std::vector<Cell> blocks_nearest_the_agent() {
  std::vector<Cell> order;
  for (int y = 0; y < blocks; ++y) {
    for (int x = 0; x < blocks; ++x) order.push_back({x, y});
  }
  std::ranges::sort(order, {}, [](Cell block) {
    return std::tuple(
        std::hypot((block.x + 0.5) * factor - agent.x, (block.y + 0.5) * factor - agent.y), block.y,
        block.x);
  });
  return order;
}

/// Gives random costs to the first `count` blocks. In the first `split`, every other fine cell
/// costs a millionth more, so that the planner cannot merge them.
void draw_costs(Rig& rig, const std::vector<Cell>& order, int count, int split, Dice& dice) {
  for (int i = 0; i < count; ++i) {
    const auto cost = static_cast<float>(1 + dice.below(16));
    const Cell corner{order[i].x * factor, order[i].y * factor};
    const Box box{corner.x, corner.y, corner.x + factor, corner.y + factor};
    rig.grid().set(box, cost);
    for (int y = box.y0; y < box.y1 && i < split; ++y) {
      for (int x = box.x0 + y % 2; x < box.x1; x += 2)
        rig.grid().set(box_of({x, y}), cost * 1.000001F);
    }
  }
  rig.set({}, 1);
}

struct Trial {
  Timed first;
  Timed repair;
};

Trial run_trial(const std::string& toml, int percent_split, std::uint64_t seed) {
  static const std::vector<Cell> order = blocks_nearest_the_agent();
  const int count = blocks * blocks;
  const int split = count * percent_split / 100;
  Rig rig(level_grid({.width = blocks * factor, .height = blocks * factor}));
  Dice dice(seed);
  draw_costs(rig, order, count, split, dice);
  const auto planner = rig.planner(toml);
  const Timed first = timed_plan(rig, *planner, agent, target);
  draw_costs(rig, order, count * 5 / 100, split, dice);
  return {first, timed_plan(rig, *planner, agent, target)};
}

}  // namespace

void split_cells(bool full) {
  const int maps = full ? 20 : 3;
  fmt::print(
      "100 x 100 cells of random cost, a share of them split 10 x 10, then the 5% nearest the\n"
      "agent drawn anew. Means of {} maps; cost and speed-up are against field_dstar in the\n"
      "same mode on the 1000 x 1000 grid.\n",
      maps);
  fmt::print("{:<9}{:>8} |{:>9}{:>9}{:>8} |{:>10}{:>9}{:>8}\n", "mode", "split", "plan ms",
             "speed-up", "cost", "repair ms", "speed-up", "cost");
  for (const std::string& mode : {std::string(), paper}) {
    std::vector<Trial> baselines(maps);
    for (int map = 0; map < maps; ++map) baselines[map] = run_trial(uniform + mode, 0, map);
    for (const int percent : {0, 1, 2, 5, 10, 25, 50, 100}) {
      std::vector<Trial> trials(maps);
      for (int map = 0; map < maps; ++map) {
        trials[map] = run_trial(multires + mode + "coarse_factor = 10", percent, map);
      }
      const auto columns = [&](Timed Trial::* phase) {
        double seconds = 0;
        double baseline_seconds = 0;
        double cost = 0;
        for (int map = 0; map < maps; ++map) {
          seconds += (trials[map].*phase).seconds;
          baseline_seconds += (baselines[map].*phase).seconds;
          cost += (trials[map].*phase).cost / (baselines[map].*phase).cost;
        }
        return fmt::format("{:>9.1f}{:>9.1f}{:>8.4f}", 1e3 * seconds / maps,
                           baseline_seconds / seconds, cost / maps);
      };
      fmt::print("{:<9}{:>7}% |{} | {}\n", mode.empty() ? "default" : "paper", percent,
                 columns(&Trial::first), columns(&Trial::repair));
    }
  }
}

}  // namespace vernier::terrain
