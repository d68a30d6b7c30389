#include "searchers/astar/graph_astar.hpp"

#include "lib/search/effort.hpp"

namespace vernier::astar {

[[gnu::flatten]] std::optional<std::vector<Node>> GraphAStar::search(Graph& graph, Node start,
                                                                     Node goal, Context context) {
  if (graph.node_count() > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(Status::invalid_query, "astar takes graphs of fewer than 2^32 nodes");
  }
  search::Effort effort(context, 256);
  records_.begin(graph.node_count());
  records_.improve(start, 0, 0);
  open_.clear();
  open_.push({0, static_cast<std::uint32_t>(start)});
  while (!open_.empty()) {
    const std::uint32_t node = open_.pop().item;
    if (!records_.close(node)) continue;
    if (node == goal) return nodes_between(start, goal);
    effort.expand();
    const double so_far = records_.cost(node);
    for (const Edge& edge : graph.successors(node)) {
      const double cost = so_far + edge.cost;
      if (records_.improve(edge.to, cost, node)) {
        open_.push({cost + weight_ * edge.estimate, static_cast<std::uint32_t>(edge.to)});
      }
    }
  }
  return std::nullopt;
}

std::vector<Node> GraphAStar::nodes_between(Node start, Node goal) const {
  std::vector<Node> nodes{goal};
  while (nodes.back() != start) nodes.push_back(records_.parent(nodes.back()));
  std::reverse(nodes.begin(), nodes.end());
  return nodes;
}

}  // namespace vernier::astar
