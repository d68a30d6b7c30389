#include <algorithm>
#include <random>
#include <set>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

class ListGraph final : public Graph {
 public:
  explicit ListGraph(std::vector<double> estimates)
      : estimates_(std::move(estimates)), edges_(estimates_.size()) {}

  void add(Node from, Node to, double cost) { edges_[from].push_back({to, cost, estimates_[to]}); }
  void join(Node a, Node b, double cost = 1) {
    add(a, b, cost);
    add(b, a, cost);
  }

  std::uint64_t node_count() const override { return edges_.size(); }
  std::span<const Edge> successors(Node node) override { return edges_[node]; }
  double estimate(Node node) override { return estimates_[node]; }

  bool has_edge(Node from, Node to) const {
    return std::ranges::count(edges_[from], to, &Edge::to) > 0;
  }
  bool connects(Node start, Node goal) const {
    std::vector<Node> reached{start};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const Edge& edge : edges_[reached[i]]) {
        if (std::ranges::count(reached, edge.to) == 0) reached.push_back(edge.to);
      }
    }
    return std::ranges::count(reached, goal) > 0;
  }

 private:
  std::vector<double> estimates_;
  std::vector<std::vector<Edge>> edges_;
};

struct Agent {
  explicit Agent(int depth)
      : object(plugins.create("searcher", fmt::format("plugin = 'rta_star'\ndepth = {}", depth))),
        realtime(object.find<RealtimeSearcher>()),
        offline(object.find<GraphSearcher>()) {}

  /// Every node that it passes through.
  std::vector<Node> walk(Graph& graph, Node start, Node goal, std::uint64_t seed = 0) const {
    const Probe probe(1e9, seed);
    std::vector<Node> nodes{start};
    while (nodes.back() != goal && nodes.size() < 100) {
      nodes.push_back(realtime->next_move(graph, nodes.back(), goal, probe.context()).value());
    }
    return nodes;
  }

  Plugins plugins{draw_grid({"."})};
  Object object;
  std::shared_ptr<RealtimeSearcher> realtime;
  std::shared_ptr<GraphSearcher> offline;
};

//  0 - 1 - 2 - 3      a dead end that looks nearer to the goal
//  |
//  4 - 5 - 6 - 7 - 8  the goal
ListGraph fork_with_dead_end() {
  ListGraph graph({4, 3, 2, 1, 4, 3, 2, 1, 0});
  for (const Node node : {0, 1, 2, 4, 5, 6, 7}) graph.join(node, node + 1);
  graph.join(0, 4);
  return graph;
}

}  // namespace

TEST_CASE("at depth 1 RTA* backs out of a dead end and does not enter it again") {
  ListGraph graph = fork_with_dead_end();
  CHECK(Agent(1).walk(graph, 0, 8) == std::vector<Node>{0, 1, 2, 3, 2, 1, 0, 4, 5, 6, 7, 8});
}

TEST_CASE("a look-ahead that is deeper than a dead end avoids it") {
  ListGraph graph = fork_with_dead_end();
  CHECK(Agent(4).walk(graph, 0, 8) == std::vector<Node>{0, 4, 5, 6, 7, 8});
}

TEST_CASE("a node learns the value of its second-best first move") {
  // From 0, both of the two best paths begin with 1. Its other first move is worth 1 + 1 + 8.
  ListGraph graph({0, 0, 0, 1, 0, 8});
  graph.add(0, 1, 1);
  graph.add(1, 2, 1);
  graph.add(1, 3, 1);
  graph.add(0, 4, 1);
  graph.add(4, 5, 1);
  for (const auto& [rival, choice] : {std::pair{9.5, Node{2}}, std::pair{10.5, Node{0}}}) {
    const Agent agent(2);
    const Probe probe;
    REQUIRE(agent.realtime->next_move(graph, 0, no_node, probe.context()) == Node{1});
    ListGraph after({0, 0, rival});
    after.add(1, 0, 1);
    after.add(1, 2, 1);
    CHECK(agent.realtime->next_move(after, 1, no_node, probe.context()) == choice);
  }
}

TEST_CASE("forgetting makes the next trial the same as the first") {
  ListGraph graph = fork_with_dead_end();
  const Agent agent(1);
  const std::vector<Node> first = agent.walk(graph, 0, 8);
  agent.realtime->forget();
  CHECK(agent.walk(graph, 0, 8) == first);
}

TEST_CASE("ties are broken by the seed") {
  ListGraph graph({2, 1, 1, 1, 0});
  for (const Node middle : {1, 2, 3}) {
    graph.join(0, middle);
    graph.join(middle, 4);
  }
  const Agent agent(2);
  const auto choice = [&](std::uint64_t seed) {
    agent.realtime->forget();
    return agent.walk(graph, 0, 4, seed)[1];
  };
  std::set<Node> chosen;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    chosen.insert(choice(seed));
    CHECK(choice(seed) == choice(seed));
  }
  CHECK(chosen.size() == 3);
}

TEST_CASE("a trial finds a path without loops in any directed graph that has one") {
  std::mt19937 random(3);
  for (const int depth : {1, 2, 5}) {
    const Agent agent(depth);
    for (int round = 0; round < 300; ++round) {
      ListGraph graph(std::vector<double>(20, 0));
      for (int edge = 0; edge < 38; ++edge) {
        const Node from = random() % 20;
        const Node to = random() % 20;
        graph.add(from, to, static_cast<double>(random() % 3));
      }
      const auto path = agent.offline->search(graph, 0, 19, Probe(30).context());
      REQUIRE(path.has_value() == graph.connects(0, 19));
      if (!path) continue;
      REQUIRE(path->front() == 0);
      REQUIRE(path->back() == 19);
      REQUIRE(std::set(path->begin(), path->end()).size() == path->size());
      REQUIRE(std::ranges::adjacent_find(
                  *path, [&](Node a, Node b) { return !graph.has_edge(a, b); }) == path->end());
    }
  }
}

TEST_CASE("rta_star searches grids and tells when the goal is sealed off") {
  const DrawnWorld world({".........",  //
                          "...###.##",  //
                          ".....#.#.",  //
                          "...###.##"});
  host::Pipeline pipeline(world.config("searcher = 'rta_star'", "grid_search"));
  CHECK(pipeline.plan(trip({0, 2}, {6, 3})).solved());
  CHECK(pipeline.plan(trip({0, 2}, {8, 2})).status == Status::no_path);
}

}  // namespace vernier::test
