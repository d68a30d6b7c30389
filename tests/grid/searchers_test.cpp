#include "grid/fixtures.hpp"

namespace vernier::grid_test {
namespace {

/// Random directed edges between places on a line, none cheaper than the distance that it spans.
class LineGraph final : public Graph {
 public:
  LineGraph(Dice& dice, int size) : edges_(size), goal_(size - 1) {
    for (int count = 3 * size; count > 0; --count) {
      const int from = dice.below(size);
      const int to = dice.below(size);
      const double cost = std::abs(from - to) + (dice.chance(30) ? 0 : dice.below(40) / 4.0);
      edges_[from].push_back({static_cast<Node>(to), cost, estimate(to)});
    }
  }

  std::uint64_t node_count() const override { return edges_.size(); }
  std::span<const Edge> successors(Node node) override { return edges_[node]; }
  double estimate(Node node) override { return static_cast<double>(goal_ - node); }

  /// By Bellman and Ford's method, which shares nothing with the searchers.
  double least_cost() const {
    std::vector<double> costs(edges_.size(), blocked);
    costs[0] = 0;
    for (std::size_t round = 0; round < edges_.size(); ++round) {
      for (std::size_t from = 0; from < edges_.size(); ++from) {
        for (const Edge& e : edges_[from])
          costs[e.to] = std::min(costs[e.to], costs[from] + e.cost);
      }
    }
    return costs.back();
  }
  double cost_of(const std::optional<std::vector<Node>>& path) const {
    if (!path) return blocked;
    REQUIRE((path->front() == 0 && path->back() == goal_));
    double sum = 0;
    for (std::size_t i = 1; i < path->size(); ++i) {
      double cheapest = blocked;
      for (const Edge& edge : edges_[(*path)[i - 1]]) {
        if (edge.to == (*path)[i]) cheapest = std::min(cheapest, edge.cost);
      }
      sum += cheapest;
    }
    return sum;
  }

 private:
  std::vector<std::vector<Edge>> edges_;
  Node goal_;
};

void hold_optimal(const std::string& searcher, bool weighted, unsigned first, unsigned past) {
  for (unsigned seed = first; seed < past; ++seed) {
    CAPTURE(searcher, weighted, seed);
    RandomMap map(seed, weighted, seed % 8 == 7 ? 200 : 60);
    hold_against_dijkstra(map, searching_with(searcher), [](double cost, double least) {
      CAPTURE(cost, least);
      REQUIRE(same_cost(cost, least));
    });
  }
}

void hold_all_optimal(unsigned first, unsigned past) {
  hold_optimal("'astar'", false, first, past);
  hold_optimal("'astar'", true, first, past);
  hold_optimal("'jps'", false, first, past);
}

}  // namespace

TEST_CASE("astar and jps match dijkstra on random maps with random edits") {
  hold_all_optimal(0, 16);
}

TEST_CASE("astar and jps match dijkstra on many more maps", "[slow]") { hold_all_optimal(16, 250); }

TEST_CASE("block_astar is within 0.05% of dijkstra on random maps with random edits") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomMap map(seed, seed % 4 != 0, seed % 8 == 7 ? 150 : 40);
    hold_against_dijkstra(map, searching_with("'block_astar'"), [](double cost, double least) {
      REQUIRE(cost <= 1.0005 * least);
      REQUIRE(cost >= least * (1 - 1e-8));
    });
  }
}

TEST_CASE("block_astar loses no route to the range of its whole numbers") {
  const auto grid = test::draw_grid(test::Drawing(20, std::string(40, '.')));
  const auto [ground, wall] =
      GENERATE(std::pair(1.0F, 1e5F), std::pair(1.0F, 3e5F), std::pair(1.0F, 1e30F),
               std::pair(1e-38F, 1.0F), std::pair(2e38F, 3e38F));
  CAPTURE(ground, wall);
  grid->set(grid->frame().bounds(), ground);
  grid->set({20, 0, 22, 20}, wall);
  test::Plugins plugins(grid);
  CHECK(CellPlanner(plugins, searching_with("'block_astar'")).cost({0, 3}, {39, 3}) ==
        Approx(37.0 * ground + 2.0 * wall).epsilon(5e-4));
}

TEST_CASE("Weighted astar stays within its weight of the least cost") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    RandomMap map(seed, seed % 2 == 1);
    hold_against_dijkstra(map, searching_with("{ plugin = 'astar', weight = 1.5 }"),
                          [](double cost, double least) {
                            REQUIRE(cost <= 1.5 * least);
                            REQUIRE(cost >= least * (1 - 1e-8));
                          });
  }
}

TEST_CASE("astar and dijkstra find the cheapest path in any graph") {
  test::Plugins plugins(test::draw_grid({"."}));
  for (const std::string name : {"astar", "dijkstra"}) {
    const auto searcher =
        plugins.create("searcher", "plugin = '" + name + "'").find<GraphSearcher>();
    Dice dice(3);
    for (int trial = 0; trial < 100; ++trial) {
      const int size = dice.between(1, 40);
      LineGraph graph(dice, size);
      const auto path = searcher->search(graph, 0, size - 1, test::Probe().context());
      REQUIRE(graph.cost_of(path) == graph.least_cost());
    }
  }
}

TEST_CASE("A move costs its length times the mean of its cells and cuts no corner") {
  test::Plugins plugins(test::draw_grid({"13#",  //
                                         "951"}));
  for (const char* searcher : {"'astar'", "'dijkstra'"}) {
    const CellPlanner planner(plugins, searching_with(searcher));
    CHECK(planner.cost({0, 0}, {1, 1}) == Approx(3 * std::sqrt(2)));
    CHECK(planner.cost({1, 0}, {2, 1}) == Approx(4 + 3));
  }
}

TEST_CASE("jps refuses a weighted grid by name but takes any one cost") {
  const auto grid = test::draw_grid({"333", "3#3"});
  test::Plugins plugins(grid);
  const CellPlanner strict(plugins, searching_with("'jps'"));
  const CellPlanner lenient(plugins, searching_with("{ plugin = 'jps', weighted = 'astar' }"));
  CHECK(strict.cost({0, 1}, {2, 1}) == Approx(12));

  grid->set({1, 0, 2, 1}, 5);
  CHECK(lenient.cost({0, 1}, {2, 1}) == Approx(14));
  CHECK_THROWS_WITH(CellPlanner(plugins, searching_with("'jps'")),
                    Mentions("jps cannot search a weighted grid"));
  grid->set({1, 0, 2, 1}, 3);
  CHECK(strict.cost({0, 1}, {2, 1}) == Approx(12));
  grid->set(grid->frame().bounds(), 7);
  CHECK(strict.cost({0, 1}, {2, 1}) == Approx(14));
}

TEST_CASE("A change that makes the grid weighted gives jps an invalid query") {
  const test::TempDir folder;
  host::Pipeline pipeline(drawn_config(folder, {"...."}, searching_with("'jps'")));
  const host::Result result = pipeline.plan({State{0, 0}, State{3, 0}, {{{1, 0}, {1, 0}, 9}}});
  CHECK(result.status == Status::invalid_query);
  CHECK_THAT(result.message, Mentions("jps cannot search a weighted grid"));
}

TEST_CASE("A goal in another region is refused without a search until a door opens") {
  const test::TempDir folder;
  host::Pipeline pipeline(drawn_config(folder,
                                       {"...#.",  //
                                        "..#..",  //
                                        "..#.."},
                                       searching_with("'astar'")));
  const host::Result apart = pipeline.plan({State{0, 0}, State{4, 2}});
  CHECK(apart.status == Status::no_path);
  CHECK_THAT(apart.message, Mentions("obstacles separate"));
  CHECK(apart.stats.at("expansions") == 0);
  CHECK(pipeline.plan({State{0, 0}, State{4, 2}, {{{2, 2}, {2, 2}, 1}}}).solved());
}

TEST_CASE("A grid path runs from the exact start through its turns to the exact goal") {
  const test::TempDir folder;
  host::Pipeline pipeline(drawn_config(folder, {"....", "###."}, searching_with("'dijkstra'")));
  CHECK(pipeline.plan({State{0.25, 0.25}, State{3, 1}}).path.values ==
        std::vector<double>{0.25, 0.25, 3, 0, 3, 1});
  CHECK(pipeline.plan({State{0.25, 0.25}, State{-0.25, 0}}).path.values ==
        std::vector<double>{0.25, 0.25, -0.25, 0});
}

TEST_CASE("Each searcher stops at the deadline and answers the next query") {
  test::Drawing rows(120, std::string(120, '.'));
  for (int y = 1; y < 119; y += 2) {
    rows[y] = std::string(120, '#');
    rows[y][y % 4 == 1 ? 119 : 0] = '.';
  }
  test::Plugins plugins(test::draw_grid(rows));
  for (const char* searcher : {"'astar'", "'block_astar'", "'jps'", "'dijkstra'"}) {
    const CellPlanner planner(plugins, searching_with(searcher));
    CHECK_THROWS_AS(planner.plan({0, 0}, {0, 118}, test::Probe(1e-9).context()), Error);
    CHECK(planner.cost({0, 0}, {119, 118}) == Approx(59 * 119 + 118));
  }
}

}  // namespace vernier::grid_test
