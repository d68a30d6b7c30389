// The searchers on the Moving AI maps: their lengths, their speed, and what the boundary costs.
#include <fmt/core.h>

#include <boost/graph/astar_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numbers>

#include "grid/scenarios.hpp"
#include "measure.hpp"
#include "searchers/astar/grid_astar.hpp"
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

/// boost::astar_search with the octile heuristic, on a compressed sparse row graph of the free
/// cells alone. Its property maps are allocated once, and it stops at the goal.
class BoostBaseline {
 public:
  explicit BoostBaseline(const Grid& grid) : frame_(grid.frame()), vertices_(frame_.cell_count()) {
    GridGraph moves(grid, {});
    for (Node node = 0; node < moves.node_count(); ++node) {
      vertices_[node] = static_cast<Vertex>(cells_.size());
      if (grid.costs()[node] < blocked) cells_.push_back(moves.cell(node));
    }
    std::vector<std::pair<Vertex, Vertex>> edges;
    std::vector<Arc> arcs;
    for (const Cell cell : cells_) {
      for (const Edge& edge : moves.successors(moves.node(cell))) {
        edges.emplace_back(vertices_[moves.node(cell)], vertices_[edge.to]);
        arcs.push_back({edge.cost});
      }
    }
    graph_ = Csr(boost::edges_are_sorted, edges.begin(), edges.end(), arcs.begin(), cells_.size());
    costs_.resize(cells_.size());
    ranks_.resize(cells_.size());
    parents_.resize(cells_.size());
    colours_.resize(cells_.size());
  }

  std::optional<double> operator()(const Problem& problem) {
    const Cell goal = cell_at(problem.query.goal);
    const Vertex last = vertices_[frame_.index(goal)];
    const auto octile = [&](Vertex vertex) {
      const int dx = std::abs(cells_[vertex].x - goal.x);
      const int dy = std::abs(cells_[vertex].y - goal.y);
      return std::max(dx, dy) + (std::numbers::sqrt2 - 1) * std::min(dx, dy);
    };
    try {
      boost::astar_search(graph_, vertices_[frame_.index(cell_at(problem.query.start))], octile,
                          StopAt{{}, last}, parents_.data(), ranks_.data(), costs_.data(),
                          get(&Arc::cost, graph_), get(boost::vertex_index, graph_),
                          colours_.data(), std::less<>(), std::plus<>(), double{blocked}, 0.0);
    } catch (const Arrived&) {
      return costs_[last];
    }
    return std::nullopt;
  }

 private:
  using Vertex = std::uint32_t;
  struct Arc {
    double cost;
  };
  using Csr = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc,
                                                 boost::no_property, Vertex, Vertex>;
  struct Arrived : std::exception {};
  struct StopAt : boost::default_astar_visitor {
    void examine_vertex(Vertex vertex, const Csr& /*graph*/) const {
      if (vertex == goal) throw Arrived();
    }
    Vertex goal;
  };

  Frame frame_;
  std::vector<Vertex> vertices_;
  std::vector<Cell> cells_;
  Csr graph_;
  std::vector<double> costs_;
  std::vector<double> ranks_;
  std::vector<Vertex> parents_;
  std::vector<boost::default_color_type> colours_;
};

void print_ratios(const std::vector<std::string>& names, std::size_t count) {
  double astar_product = 1;
  double jps_product = 1;
  for (const std::string& name : names) {
    const std::string world = world_toml(test::movingai_file(name));
    const test::Plugins plugins(host::Config::parse(world));
    const std::vector<Problem> problems = scenario_problems(name, count);
    const auto scores = compare({BoostBaseline(*plugins.map().find<Grid>()),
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
      const auto own_astar = std::make_shared<astar::GridAStar>();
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
