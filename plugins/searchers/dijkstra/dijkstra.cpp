#include "searchers/dijkstra/dijkstra.hpp"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/detail/d_ary_heap.hpp>
#include <boost/iterator/counting_iterator.hpp>

#include "lib/search/effort.hpp"

namespace vernier::dijkstra {

/// Shows a Graph as Boost's IncidenceGraph. Only the last requested node's edges are valid.
struct Incidence {
  using vertex_descriptor = Node;
  using edge_descriptor = const Edge*;
  using out_edge_iterator = boost::counting_iterator<const Edge*>;
  using degree_size_type = std::size_t;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using traversal_category = boost::incidence_graph_tag;

  friend std::pair<out_edge_iterator, out_edge_iterator> out_edges(Node node, const Incidence& g) {
    g.last = node;
    const std::span<const Edge> edges = g.graph->successors(node);
    return {edges.data(), edges.data() + edges.size()};
  }
  friend std::size_t out_degree(Node node, const Incidence& g) {
    return g.graph->successors(node).size();
  }
  friend Node source(const Edge* /*edge*/, const Incidence& g) { return g.last; }
  friend Node target(const Edge* edge, const Incidence& /*g*/) { return edge->to; }

  Graph* graph;
  mutable Node last = no_node;
};

namespace {

using NodeHeap = boost::d_ary_heap_indirect<Node, 4, std::size_t*, double*, std::less<double>>;

/// Ends the visit, by seeming empty, once the goal is the cheapest open node.
struct OpenList : NodeHeap {
  OpenList(Labels& labels, Node last)
      : NodeHeap(labels.costs.get(), labels.places_in_heap.get()), goal(last) {}
  bool empty() const { return NodeHeap::empty() || top() == goal; }

  Node goal;
};

struct Relaxation : boost::default_bfs_visitor {
  void examine_vertex(Node /*node*/, const Incidence& /*g*/) const { effort->expand(); }
  void tree_edge(const Edge* edge, const Incidence& g) const {
    labels->reached.push_back(edge->to);
    take(edge, source(edge, g));
  }
  void gray_target(const Edge* edge, const Incidence& g) const {
    const Node from = source(edge, g);
    if (labels->costs[from] + edge->cost < labels->costs[edge->to]) {
      take(edge, from);
      open->update(edge->to);
    }
  }
  void take(const Edge* edge, Node from) const {
    labels->costs[edge->to] = labels->costs[from] + edge->cost;
    labels->parents[edge->to] = from;
  }

  Labels* labels;
  OpenList* open;
  search::Effort* effort;
};

}  // namespace

void Labels::begin(std::size_t node_count) {
  for (const Node node : reached) colours[node] = boost::white_color;
  reached.clear();
  if (node_count <= colours.size()) return;
  const std::size_t size = std::max(node_count, colours.size() + colours.size() / 2);
  costs = std::make_unique_for_overwrite<double[]>(size);
  parents = std::make_unique_for_overwrite<Node[]>(size);
  places_in_heap = std::make_unique_for_overwrite<std::size_t[]>(size);
  colours.resize(size, boost::white_color);
}

std::optional<std::vector<Node>> Dijkstra::search(Graph& graph, Node start, Node goal,
                                                  Context context) {
  labels_.begin(graph.node_count());
  labels_.reached.push_back(start);
  labels_.costs[start] = 0;
  search::Effort effort(context, 256);
  OpenList open(labels_, goal);
  boost::breadth_first_visit(Incidence{&graph}, start, open,
                             Relaxation{{}, &labels_, &open, &effort}, labels_.colours.data());
  if (labels_.colours[goal] == boost::white_color) return std::nullopt;

  std::vector<Node> nodes{goal};
  while (nodes.back() != start) nodes.push_back(labels_.parents[nodes.back()]);
  std::reverse(nodes.begin(), nodes.end());
  return nodes;
}

}  // namespace vernier::dijkstra
