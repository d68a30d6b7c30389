// What the grid experiments share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "grid/vehicles.hpp"
#include "support/benchmark.hpp"

namespace vernier::grid_bench {

using test::cpu_seconds;

/// The experiments. `full` asks for every query, or the largest size.
void published_lengths(bool full);
void against_boost(bool full);
void boundary_cost(bool full);
void offices(bool full);
void costmaps(bool full);
void clearances(bool full);
void vehicles(bool full);
void live_loops(bool full);
void parking(bool full);
void slits(bool full);
void large_maps(bool full);
void endless_changes(bool full);

/// Of the floor robot, in metres.
inline constexpr double robot_radius = 0.22;

/// The vehicles are 0.7 m by 0.44 m, with the axle behind the middle. Their inscribed circle is the
/// floor robot's disc, so the two have the same costmap.
inline std::vector<test::TestVehicle> fleet() {
  const std::vector<Point> body{{0.45, 0.22}, {0.45, -0.22}, {-0.25, -0.22}, {-0.25, 0.22}};
  return {{"turning radius 0.5 m, with reverse", body, 0.5, true},
          {"turning radius 0.5 m, forwards only", body, 0.5},
          {"turning on the spot", body},
          {"holonomic", body, 0, false, true}};
}

struct Building {
  std::string name;
  std::string file;

  /// With Nav2's default inflation, for a [robot] table or else the floor robot. Further keys of
  /// [checker] may follow.
  std::string world(const std::string& robot = "") const;
};

const std::vector<Building>& buildings();

struct Problem {
  host::Query query;
  /// Of the cheapest path. Its length is in cells.
  double cost = 0;
  double length = 0;
};

/// Answers a problem with its path's cost, or with nothing.
using Solver = std::function<std::optional<double>(const Problem&)>;

struct Score {
  double seconds = 0;
  /// Percentages above the least cost, for the problems that were solved.
  std::vector<double> errors;
  std::size_t failures = 0;

  double mean_error() const;
  double worst_error() const;
  void add(const Score& other);
};

/// Gives every problem to every solver, in turns of a hundred, so that all meet the same noise.
std::vector<Score> compare(const std::vector<Solver>& solvers,
                           const std::vector<Problem>& problems);

/// A config's [map] and [robot].
std::string world_toml(const std::string& map_file, double radius = 0);
/// `planner` is the body of [planner].
std::shared_ptr<host::Pipeline> quiet_pipeline(const std::string& world,
                                               const std::string& planner);
/// The whole pipeline, final check included.
Solver pipeline_solver(const std::string& world, const std::string& planner);

/// Boost.Graph's A*, on a grid of square cells that all cost 1.
Solver boost_solver(const Grid& grid);

/// Connected pairs of free cells, drawn uniformly.
std::vector<Problem> random_problems(const std::string& world, std::size_t count);

}  // namespace vernier::grid_bench
