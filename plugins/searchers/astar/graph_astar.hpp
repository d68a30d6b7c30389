// GraphAStar runs A* (Hart, Nilsson and Raphael, 1968) on any graph.
#pragma once

#include <vernier/searcher.hpp>

#include "lib/search/queues.hpp"
#include "lib/search/records.hpp"

namespace vernier::astar {

class GraphAStar : public GraphSearcher {
 public:
  /// A path costs at most `weight` times the least. Closed nodes are never reopened.
  explicit GraphAStar(double weight = 1) : weight_(weight) {}

  std::optional<std::vector<Node>> search(Graph& graph, Node start, Node goal,
                                          Context context) override;

 private:
  std::vector<Node> nodes_between(Node start, Node goal) const;

  double weight_;
  search::Records records_;
  search::Heap<std::uint32_t> open_;
};

}  // namespace vernier::astar
