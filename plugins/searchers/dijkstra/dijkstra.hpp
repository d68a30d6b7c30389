// This searcher runs Dijkstra's algorithm (1959) on Boost.Graph, as a reference for the others.
//
// Boost's dijkstra_shortest_paths fills arrays of the graph's size on each call. This drives the
// two parts that it is made of, the breadth-first visit and the 4-ary heap, over arrays that last.
#pragma once

#include <boost/graph/properties.hpp>
#include <memory>
#include <vernier/searcher.hpp>

namespace vernier::dijkstra {

/// The arrays are indexed by node. All but the colours are written before they are read.
struct Labels {
  std::vector<boost::default_color_type> colours;
  std::unique_ptr<double[]> costs;
  std::unique_ptr<Node[]> parents;
  std::unique_ptr<std::size_t[]> places_in_heap;
  /// Lists the nodes that are not white.
  std::vector<Node> reached;

  void begin(std::size_t node_count);
};

class Dijkstra : public GraphSearcher {
 public:
  std::optional<std::vector<Node>> search(Graph& graph, Node start, Node goal,
                                          Context context) override;

 private:
  Labels labels_;
};

}  // namespace vernier::dijkstra
