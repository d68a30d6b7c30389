// A floor robot on real maps with Nav2's default inflation: speed, updates, and the room that paths
// leave.
#include <fmt/format.h>

#include "grid/clearance.hpp"
#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

/// A window of 100 x 100 cells of a map, with ten obstacles of 0.2 m put in at random if `random`
/// is given.
CostGrid window_about(const test::Plugins& plugins, Point middle, std::mt19937* random) {
  constexpr int side = 100;
  const auto map = plugins.map().find<Grid>();
  Frame frame = map->frame();
  const GridPoint at = frame.to_grid(middle);
  const Cell corner{std::clamp(static_cast<int>(at.x) - side / 2, 0, frame.width - side),
                    std::clamp(static_cast<int>(at.y) - side / 2, 0, frame.height - side)};
  frame.origin = frame.to_world(GridPoint{1.0 * corner.x, 1.0 * corner.y});
  frame.width = frame.height = side;
  std::vector<float> costs(frame.cell_count());
  std::vector<BlockCause> causes(costs.size());
  const Box box{corner.x, corner.y, corner.x + side, corner.y + side};
  map->read(box, costs.data());
  plugins.map().find<BlockCauses>()->read_causes(box, causes.data());
  CostGrid window(frame, std::move(costs), std::move(causes));
  const auto size = static_cast<int>(0.2 / frame.cell_width());
  for (int i = 0; i < 10 && random != nullptr; ++i) {
    const Cell first{static_cast<int>((*random)() % (side - size)),
                     static_cast<int>((*random)() % (side - size))};
    window.set({first.x, first.y, first.x + size, first.y + size}, blocked);
  }
  return window;
}

/// For each problem, obstacles appear in a window about the middle of its path, and then go. Each
/// of the two updates is followed by a plan. The scores are those of astar's plans alone, and of
/// cfa_star's with their updates.
std::array<Score, 2> score_updates(const std::string& world, const std::vector<Problem>& problems) {
  const test::Plugins plugins(host::Config::parse(world));
  const auto astar = quiet_pipeline(world, "plugin = 'grid_search'");
  const auto cfa_star = quiet_pipeline(world, "plugin = 'cfa_star'");
  std::mt19937 random(1);
  std::array<Score, 2> scores;
  for (const Problem& problem : problems) {
    const Path path = astar->plan(problem.query).path;
    const Point middle = to_point(path[path.size() / 2]);
    for (const CostGrid& window :
         {window_about(plugins, middle, &random), window_about(plugins, middle, nullptr)}) {
      astar->update(window);
      const double began = cpu_seconds();
      const host::Result exact = astar->plan(problem.query);
      const double between = cpu_seconds();
      cfa_star->update(window);
      const host::Result result = cfa_star->plan(problem.query);
      const double ended = cpu_seconds();
      scores[1].failures += result.status != exact.status ? 1 : 0;
      if (!exact.solved() || exact.cost == 0) continue;
      scores[0].seconds += between - began;
      scores[1].seconds += ended - between;
      scores[1].errors.push_back(100 * std::abs(result.cost / exact.cost - 1));
    }
  }
  return scores;
}

struct Room {
  double least = blocked;
  double length = 0;
  /// Of that, with the body within 0.1 m of a wall.
  double length_by_wall = 0;
};

/// Of the paths between ends that are at least 0.7 m from any obstacle.
Room measure_room(const std::string& world, const std::string& planner,
                  const std::vector<Problem>& problems) {
  const test::Plugins plugins(host::Config::parse(world));
  const GridView map = plugins.map().find<Grid>()->view();
  const auto causes = plugins.map().find<BlockCauses>();
  const auto is_in_the_open = [&](const host::Endpoint& end) {
    return test::clearance_at(map, to_point(std::get<State>(end)), 0.7, causes.get()) >= 0.7;
  };
  const auto pipeline = quiet_pipeline(world, planner);
  Room room;
  for (const Problem& problem : problems) {
    const host::Result result = pipeline->plan(problem.query);
    if (!result.solved()) throw std::runtime_error(result.message);
    const bool counts = is_in_the_open(problem.query.start) && is_in_the_open(problem.query.goal);
    test::walk(result.path, map.frame.cell_width() / 4, [&](Point at, double length) {
      const double gap =
          test::clearance_at(map, at, robot_radius + 0.11, causes.get()) - robot_radius;
      room.least = std::min(room.least, gap);
      room.length += counts ? length : 0;
      room.length_by_wall += counts && gap < 0.1 ? length : 0;
    });
  }
  return room;
}

}  // namespace

void costmaps(bool full) {
  fmt::print(
      "\nSpeed-up over astar with Nav2's inflation: block_astar alone | cfa_star | cfa_star with "
      "an update before each plan\n{:14}{:>10}{:>10} |{:>10}{:>9}{:>9}{:>8} |{:>10}{:>9}{:>8}\n",
      "map", "astar us", "speed-up", "speed-up", "error %", "worst %", "failed", "speed-up",
      "error %", "failed");
  std::array<double, 3> means{1, 1, 1};
  for (const Building& building : buildings()) {
    const std::string world = building.world();
    const std::vector<Problem> problems = random_problems(world, full ? 400 : 100);
    const std::vector<Solver> solvers{
        pipeline_solver(world, "plugin = 'grid_search'"),
        pipeline_solver(world, "plugin = 'grid_search'\nsearcher = 'block_astar'"),
        pipeline_solver(world, "plugin = 'cfa_star'")};
    // Otherwise all would be timed on their first touch of memory.
    compare(solvers, {problems.begin(), problems.begin() + 20});
    const std::vector<Score> still = compare(solvers, problems);
    const auto changing =
        score_updates(world, {problems.begin(), problems.begin() + (full ? 100 : 30)});
    const std::array speed_ups{still[0].seconds / still[1].seconds,
                               still[0].seconds / still[2].seconds,
                               changing[0].seconds / changing[1].seconds};
    for (std::size_t i = 0; i < means.size(); ++i)
      means[i] *= std::pow(speed_ups[i], 1 / static_cast<double>(buildings().size()));
    fmt::print("{:14}{:10.0f}{:9.1f}x |{:9.1f}x{:9.3f}{:9.1f}{:8} |{:9.1f}x{:9.3f}{:8}\n",
               building.name, 1e6 * still[0].seconds / static_cast<double>(problems.size()),
               speed_ups[0], speed_ups[1], still[2].mean_error(), still[2].worst_error(),
               still[2].failures, speed_ups[2], changing[1].mean_error(), changing[1].failures);
    std::fflush(stdout);
  }
  fmt::print("{:24}{:9.1f}x |{:9.1f}x{:26} |{:9.1f}x\n", "geometric mean", means[0], means[1], "",
             means[2]);
}

void clearances(bool full) {
  const std::string stages = "\n[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'smooth'";
  fmt::print(
      "\nWith measure = \"edges\": the least gap between the body and an obstacle, in mm, and the "
      "share of the way within 0.1 m of one\n{:14}{:>20}{:>20}{:>20}\n",
      "map", "cfa_star", "with stages", "no inflation cost");
  for (const Building& building : buildings()) {
    const std::string world = building.world() + "measure = 'edges'\n";
    const std::vector<Problem> problems = random_problems(world, full ? 200 : 40);
    fmt::print("{:14}", building.name);
    for (const Room& room : {measure_room(world, "plugin = 'cfa_star'", problems),
                             measure_room(world, "plugin = 'cfa_star'" + stages, problems),
                             measure_room(world + "inflation_weight = 0\n",
                                          "plugin = 'cfa_star'" + stages, problems)}) {
      fmt::print("{:11.1f}{:8.1f}%", 1000 * room.least, 100 * room.length_by_wall / room.length);
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
}

}  // namespace vernier::grid_bench
