// Time and memory on very large maps, and under endless changes.
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <random>

#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

const std::vector<std::pair<std::string, std::string>> scaled_planners{
    {"astar", "plugin = 'grid_search'"},
    {"jps", "plugin = 'grid_search'\nsearcher = { plugin = 'jps', weighted = 'astar' }"},
    {"cfa_star", "plugin = 'cfa_star'"}};

/// A ROS map of rooms 100 cells wide, each wall with one door, for a robot of 3 cells' radius.
std::string rooms_world(const test::TempDir& folder, int side) {
  constexpr int room = 100;
  std::ofstream image(folder.file("rooms.pgm"), std::ios::binary);
  image << fmt::format("P5 {0} {0} 255\n", side);
  const auto is_wall = [](int across, int along) {
    const int door = 10 + (across / room * 37 + along / room * 61) % 60;
    return across % room == room - 1 && (along % room < door || along % room >= door + 20);
  };
  std::string row(side, '\0');
  for (int y = side - 1; y >= 0; --y) {
    for (int x = 0; x < side; ++x) row[x] = is_wall(x, y) || is_wall(y, x) ? '\0' : '\xFE';
    image << row;
  }
  return world_toml(folder.write("rooms.yaml",
                                 "image: rooms.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\n"
                                 "occupied_thresh: 0.65\nfree_thresh: 0.196\n"),
                    3);
}

double peak_megabytes() { return static_cast<double>(test::peak_resident_kib()) / 1024; }

/// Runs `body` in a process of its own, so that the peak of memory is its own too.
void in_child(const std::function<void()>& body) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    try {
      body();
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}\n", error.what());
      _exit(1);
    }
    std::fflush(stdout);
    _exit(0);
  }
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0) throw std::runtime_error("a run failed");
}

}  // namespace

void large_maps(bool full) {
  fmt::print(
      "\nLoading a map of rooms and crossing it\n{:>8}{:>10}{:>10}{:>10}{:>10}{:>10}{:>13}\n",
      "side", "planner", "load s", "plan s", "peak MB", "ns a cell", "bytes a cell");
  for (const int side : full ? std::vector{3160, 10000} : std::vector{1000, 3160}) {
    const test::TempDir folder;
    const std::string world = rooms_world(folder, side);
    for (const auto& planner : scaled_planners) {
      in_child([&] {
        const double began = cpu_seconds();
        const Solver solve = pipeline_solver(world, planner.second + "\ntime_limit = 600");
        const double loaded = cpu_seconds();
        if (!solve({{State{50, 50}, State{side - 30.0, side - 30.0}}})) {
          throw std::runtime_error(planner.first + " found no path");
        }
        const double cells = 1.0 * side * side;
        fmt::print("{:8}{:>10}{:10.2f}{:10.3f}{:10.0f}{:10.1f}{:13.1f}\n", side, planner.first,
                   loaded - began, cpu_seconds() - loaded, peak_megabytes(),
                   1e9 * (cpu_seconds() - began) / cells, peak_megabytes() * 1024 * 1024 / cells);
      });
    }
  }
}

void endless_changes(bool full) {
  constexpr int side = 200;
  const int tenth = full ? 10'000 : 2'000;
  fmt::print("\nPeak MB after each tenth of {} queries, each of which changes the map\n",
             10 * tenth);
  const test::TempDir folder;
  const std::string world = rooms_world(folder, side);
  for (const auto& planner : scaled_planners) {
    in_child([&] {
      const Solver solve = pipeline_solver(world, planner.second);
      std::mt19937 random(8);
      const auto anywhere = [&] { return static_cast<double>(random() % side); };
      host::Change last{};
      int solved = 0;
      fmt::print("{:10}", planner.first);
      for (int i = 1; i <= 10 * tenth; ++i) {
        const Point corner{anywhere(), anywhere()};
        const host::Change next{corner, {corner.x + 4, corner.y + 4}, i % 8 == 0 ? 5 : blocked};
        last.cost = 1;
        if (solve({{State{anywhere(), anywhere()}, State{anywhere(), anywhere()}, {last, next}}})) {
          ++solved;
        }
        last = next;
        if (i % tenth == 0) fmt::print("{:6.1f}", peak_megabytes());
      }
      fmt::print("   {} solved\n", solved);
    });
  }
}

}  // namespace vernier::grid_bench
