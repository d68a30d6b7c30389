// The searchers on the Moving AI maps: their lengths, their speed, and what the boundary costs.
#include <fmt/format.h>

#include "grid/scenarios.hpp"
#include "lib/search/grid_astar.hpp"
#include "measure.hpp"
#include "searchers/jps/jump_search.hpp"

namespace vernier::grid_bench {
namespace {

const std::vector<std::string> headline_maps{"brc202d", "Aftershock", "16room_000", "maze512-4-0",
                                             "Berlin_0_1024"};

std::vector<Problem> scenario_problems(const std::string& name, std::size_t count) {
  std::vector<Problem> problems;
  for (const test::Scenario& scenario : test::scenarios(name, count)) {
    problems.push_back({{scenario.start, scenario.goal}, scenario.length, scenario.length});
  }
  return problems;
}

Cell cell_at(const host::Endpoint& end) {
  const auto& state = std::get<State>(end);
  return {static_cast<int>(state[0]), static_cast<int>(state[1])};
}

Solver searcher_solver(const std::string& world, const std::string& searcher) {
  return pipeline_solver(world, fmt::format("plugin = 'grid_search'\nsearcher = '{}'", searcher));
}

void print_ratios(const std::vector<std::string>& names, std::size_t count) {
  double astar_product = 1;
  double jps_product = 1;
  for (const std::string& name : names) {
    const std::string world = world_toml(test::movingai_file(name));
    const test::Plugins plugins(host::Config::parse(world));
    const std::vector<Problem> problems = scenario_problems(name, count);
    const auto scores = compare({boost_solver(*plugins.map().find<Grid>()),
                                 searcher_solver(world, "astar"), searcher_solver(world, "jps")},
                                problems);
    for (const Score& score : scores) {
      if (score.failures > 0 || score.mean_error() > 0.01) throw std::runtime_error("wrong length");
    }
    const double per_query = 1e6 / static_cast<double>(problems.size());
    const double astar = scores[0].seconds / scores[1].seconds;
    const double jps = scores[0].seconds / scores[2].seconds;
    fmt::print("{:24}{:10.0f}{:10.0f}{:10.1f}{:9.1f}x{:9.0f}x\n", name,
               scores[0].seconds * per_query, scores[1].seconds * per_query,
               scores[2].seconds * per_query, astar, jps);
    astar_product *= astar;
    jps_product *= jps;
  }
  const double root = 1 / static_cast<double>(names.size());
  fmt::print("{:54}{:9.1f}x{:9.0f}x\n", "geometric mean", std::pow(astar_product, root),
             std::pow(jps_product, root));
}

template <class Searcher>
Solver bare_solver(const std::shared_ptr<Searcher>& searcher, Context context) {
  return [searcher, context](const Problem& problem) {
    const auto cells =
        searcher->search(cell_at(problem.query.start), cell_at(problem.query.goal), context);
    return cells ? std::optional(problem.cost) : std::nullopt;
  };
}

}  // namespace

void published_lengths(bool full) {
  fmt::print(
      "\nQueries answered with the published optimal length\n{:24}{:>10}{:>10}{:>10}{:>10}\n",
      "map", "queries", "astar", "jps", "dijkstra");
  for (const std::string& name : test::movingai_names()) {
    const std::vector<test::Scenario> all = test::scenarios(name, full ? SIZE_MAX : 20);
    fmt::print("{:24}{:10}", name, all.size());
    for (const char* searcher : {"astar", "jps", "dijkstra"}) {
      const Solver solve = searcher_solver(world_toml(test::movingai_file(name)), searcher);
      fmt::print("{:10}", std::ranges::count_if(all, [&](const test::Scenario& scenario) {
                   return scenario.matches(solve({{scenario.start, scenario.goal}}).value_or(-1));
                 }));
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
}

void against_boost(bool full) {
  fmt::print("\nThe pipeline against Boost.Graph's astar_search, in microseconds a query\n");
  fmt::print("{:24}{:>10}{:>10}{:>10}{:>10}{:>10}\n", "map", "Boost", "astar", "jps", "astar",
             "jps");
  print_ratios(headline_maps, full ? 1000 : 200);
  std::vector<std::string> rest = test::movingai_names();
  std::erase_if(rest,
                [](const std::string& name) { return std::ranges::count(headline_maps, name); });
  if (full) print_ratios(rest, 300);
}

void boundary_cost(bool full) {
  fmt::print("\nTime over that of the same searcher linked directly\n{:24}{:>10}{:>12}{:>12}\n",
             "map", "searcher", "as a plugin", "pipeline");
  for (const std::string searcher : {"astar", "jps"}) {
    double plugin_product = 1;
    double pipeline_product = 1;
    for (const std::string& name : headline_maps) {
      const std::string world = world_toml(test::movingai_file(name));
      test::Plugins plugins(host::Config::parse(world));
      const test::Probe probe;
      const auto remote =
          plugins.create("searcher", "plugin = '" + searcher + "'").find<GridSearcher>();
      remote->attach(plugins.checker().find<Grid>(), probe.context());

      const GridView view = plugins.map().find<Grid>()->view();
      const auto own_grid = std::make_shared<CostGrid>(
          view.frame, std::vector(view.costs, view.costs + view.frame.cell_count()));
      const auto own_astar = std::make_shared<search::GridAStar>();
      own_astar->attach(own_grid, probe.context());
      const std::vector<Solver> solvers{
          searcher == "astar"
              ? bare_solver(own_astar, probe.context())
              : bare_solver(std::make_shared<jps::JumpSearch>(own_grid), probe.context()),
          bare_solver(remote, probe.context()), searcher_solver(world, searcher)};

      // The difference is smaller than the noise of one round, so each keeps its best.
      const std::vector<Problem> problems = scenario_problems(name, searcher == "astar" ? 40 : 400);
      std::vector<double> best(solvers.size(), blocked);
      for (int round = 0; round < (full ? 20 : 6); ++round) {
        const std::vector<Score> scores = compare(solvers, problems);
        for (std::size_t s = 0; s < best.size(); ++s)
          best[s] = std::min(best[s], scores[s].seconds);
      }
      fmt::print("{:24}{:>10}{:12.3f}{:12.3f}\n", name, searcher, best[1] / best[0],
                 best[2] / best[0]);
      plugin_product *= best[1] / best[0];
      pipeline_product *= best[2] / best[0];
    }
    const double root = 1 / static_cast<double>(headline_maps.size());
    fmt::print("{:24}{:>10}{:12.3f}{:12.3f}\n", "geometric mean", searcher,
               std::pow(plugin_product, root), std::pow(pipeline_product, root));
  }
}

}  // namespace vernier::grid_bench
