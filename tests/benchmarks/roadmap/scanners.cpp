#include "scanners.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "roadmap/random_trips.hpp"

namespace vernier::test {
namespace {

/// The robot starts facing its goal, so the turn from there to the first move counts too.
double route_turning(const Path& route, Point goal) {
  double heading = std::atan2(goal.y - route[0][1], goal.x - route[0][0]);
  double sum = 0;
  for (std::size_t i = 1; i < route.size(); ++i) {
    const double next = std::atan2(route[i][1] - route[i - 1][1], route[i][0] - route[i - 1][0]);
    sum += std::abs(std::remainder(next - std::exchange(heading, next), 2 * std::numbers::pi));
  }
  return sum;
}

struct Surroundings {
  /// These follow the planner's name in the config.
  const char* keys;
  /// The trips have a route with this much room to spare.
  double margin;
};

void print_scanner_row(const RealMap& map, int degrees, const Surroundings& world,
                       const std::vector<RandomTrip>& trips) {
  std::size_t arrived = 0;
  int touches = 0;
  std::vector<double> ratios;
  std::vector<double> turnings;
  std::map<std::string, double> sums;
  for (std::size_t i = 0; i < trips.size(); ++i) {
    const host::Config config =
        map.config(fmt::format(
                       "plugin = 'sensor_roadmap'\n{}\n[sensor]\nfield_of_view = {}\nnoise = 0.01",
                       world.keys, degrees))
            .with("sensor.ideal=false")
            .with("drive.max_steps=10000")
            .with(fmt::format("seed={}", i));
    const host::Result result = host::Simulation(config, quiet).drive(trips[i].query);
    const Point goal = to_point(std::get<State>(trips[i].query.goal));
    touches += result.status == Status::invalid_path ? 1 : 0;
    if (!result.solved() ||
        std::hypot(result.path.back()[0] - goal.x, result.path.back()[1] - goal.y) > 0.2) {
      fmt::print("  lost on {}, with seed {}: {} {}\n", map.name, i, host::to_json(trips[i].query),
                 result.message);
      continue;
    }
    ++arrived;
    ratios.push_back(result.length / trips[i].optimum);
    for (const auto& [name, value] : result.stats) sums[name] += value;
    const double route = route_turning(result.path, goal);
    sums["route_turning"] += route;
    if (route > 0.01) turnings.push_back(result.stats.at("turning") / route);
  }
  fmt::print(
      "{:<12}{:>6}{:>6}/{:<4}{:>8}{:>8.0f}{:>8.2f}{:>6.2f}{:>9.2f}{:>7.2f}{:>7.0f}{:>9.2f}\n",
      map.name, degrees, arrived, trips.size(), touches, sums["near_misses"], median(ratios),
      quantile(ratios, 0.9), sums["turning"] / sums["route_turning"], quantile(turnings, 1),
      sums["steps"] / static_cast<double>(arrived), 1e3 * sums["planning_s"] / sums["steps"]);
  std::fflush(stdout);
}

void print_scanner_table(const Surroundings& world, bool full) {
  fmt::print(
      "\n`route` is over the known map's optimum. `turning` is the robot's over its route's.\n"
      "{:<12}{:>6}{:>11}{:>8}{:>8}{:>8}{:>6}{:>9}{:>7}{:>7}{:>9}\n",
      "map", "view", "arrived", "touched", "unseen", "route", "90%", "turning", "worst", "steps",
      "ms/step");
  for (const RealMap& map : real_maps) {
    const std::vector<RandomTrip> trips = random_trips(map, full ? 100 : 20, 7, world.margin);
    for (const int degrees : {70, 180, 270}) print_scanner_row(map, degrees, world, trips);
  }
}

}  // namespace

void drive_with_scanners(bool full) { print_scanner_table({"", 0.06}, full); }
void drive_among_people(bool full) {
  print_scanner_table({"patience = 150\n[drive]\npeople = 10\ndrift = 0.01", 0.08}, full);
}

}  // namespace vernier::test
