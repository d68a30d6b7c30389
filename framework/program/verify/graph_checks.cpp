// Searchers, on graphs that are not grids.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "verify/trial.hpp"

namespace vernier::host {
namespace {

constexpr double no_way = std::numeric_limits<double>::infinity();

/// Random points, joined by edges that cost at least their length. The last node has no edge in.
class RandomGraph final : public Graph {
 public:
  RandomGraph(Trial& trial, bool two_way) : edges_(static_cast<std::size_t>(3 + trial.below(60))) {
    for (std::size_t i = 0; i < edges_.size(); ++i)
      points_.push_back({random_unit(trial.random()), random_unit(trial.random())});
    const auto pick = [&](std::size_t count) { return trial.random()() % count; };
    goal = pick(edges_.size());
    const auto join_nodes = [&](Node from, Node to) {
      const double cost = distance(from, to) * (1 + 2 * random_unit(trial.random()));
      edges_[from].push_back({to, cost, estimate(to)});
      if (two_way) edges_[to].push_back({from, cost, estimate(from)});
    };
    for (Node node = 1; node + 1 < edges_.size(); ++node) {
      join_nodes(pick(node), node);
      join_nodes(node, pick(node));
    }
  }

  std::uint64_t node_count() const override { return edges_.size(); }
  std::span<const Edge> successors(Node node) override { return edges_.at(node); }
  double estimate(Node node) override { return distance(node, goal); }

  double edge_cost(Node from, Node to) const {
    double least = no_way;
    if (from >= edges_.size()) return least;
    for (const Edge& edge : edges_[from])
      least = edge.to == to ? std::min(least, edge.cost) : least;
    return least;
  }

  Node goal = 0;

 private:
  double distance(Node a, Node b) const {
    return std::hypot(points_[a].x - points_[b].x, points_[a].y - points_[b].y);
  }

  std::vector<Point> points_;
  std::vector<std::vector<Edge>> edges_;
};

/// The searcher on its own, as a planner would hold it.
template <class Interface, class Body>
void with_searcher(Trial& trial, Body body) {
  const auto loaded = trial.world(trial.config({"."}));
  const Instance instance(*loaded->registry.choose(trial.table(), "searcher"),
                          loaded->world.dependencies(), loaded->call);
  const auto searcher = instance.require<Interface>();
  for (int round = 0; round < 60; ++round) {
    loaded->call.set_time_limit(2);
    loaded->call.invoke(instance.title(), [&] { body(*searcher, loaded->call.context()); });
    trial.beat();
  }
}

void check_graphs(Trial& trial) {
  with_searcher<GraphSearcher>(trial, [&](GraphSearcher& searcher, Context context) {
    RandomGraph graph(trial, false);
    const Node start = trial.random()() % graph.node_count();
    const auto path = searcher.search(graph, start, graph.goal, context);
    const double least = least_cost(graph, start, graph.goal);
    if (!path && least < no_way)
      fail("it found no path in a graph that has one; edges are directed");
    if (!path) return;
    if (path->front() != start || path->back() != graph.goal)
      fail("a path must list both the start and the goal");
    double cost = 0;
    for (std::size_t i = 1; i < path->size(); ++i)
      cost += graph.edge_cost((*path)[i - 1], (*path)[i]);
    if (cost == no_way)
      fail("its path steps between two nodes that no edge joins; edges are directed");
    if (trial.plugin().has(VERNIER_CLAIMS_OPTIMAL) && cost > least * (1 + 1e-6)) {
      fail(fmt::format("it claims to be optimal, but its path costs {} where {} is possible", cost,
                       least));
    }
  });
}

void check_moves(Trial& trial) {
  with_searcher<RealtimeSearcher>(trial, [&](RealtimeSearcher& searcher, Context context) {
    RandomGraph graph(trial, true);
    if (least_cost(graph, 0, graph.goal) == no_way) return;
    searcher.forget();
    int moves = 0;
    for (Node at = 0; at != graph.goal; ++moves) {
      const auto next = searcher.next_move(graph, at, graph.goal, context);
      if (!next || moves > 100000)
        fail("it does not reach a goal that can be reached; learn from each move");
      if (graph.edge_cost(at, *next) == no_way) fail("it moved to a node that is not a successor");
      at = *next;
    }
  });
}

}  // namespace

double least_cost(Graph& graph, Node start, Node goal) {
  std::vector<bool> closed(graph.node_count());
  using Entry = std::pair<double, Node>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (open.emplace(0, start); !open.empty();) {
    const auto [cost, node] = open.top();
    open.pop();
    if (node == goal) return cost;
    if (closed[node]) continue;
    closed[node] = true;
    for (const Edge& edge : graph.successors(node)) open.emplace(cost + edge.cost, edge.to);
  }
  return no_way;
}

std::vector<Check> graph_checks(const Plugin& plugin) {
  if (plugin.kind != "searcher") return {};
  std::vector<Check> checks;
  if (plugin.offers(VERNIER_GRAPH_SEARCHER_ID)) checks.push_back({"graphs", check_graphs});
  if (plugin.offers(VERNIER_REALTIME_SEARCHER_ID)) checks.push_back({"moves", check_moves});
  return checks;
}

}  // namespace vernier::host
