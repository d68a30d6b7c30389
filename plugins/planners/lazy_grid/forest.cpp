#include "planners/lazy_grid/forest.hpp"

namespace vernier::lazy_grid {

Forest::Forest(const Problem& problem, const Lattice& lattice, std::int32_t cell_size)
    : dimension_(problem.start.size()),
      places_(dimension_),
      trees_{Tree{{dimension_, cell_size}, {problem.space, problem.start}},
             Tree{{dimension_, cell_size}, {problem.space, problem.start}}} {
  insert(Coordinates(dimension_), problem.start, {no_node, 0});
  add_goal(lattice.goal(), problem.goal);
}

NodeId Forest::add_goal(CoordinateView place, StateView state) {
  return goals_.emplace_back(insert(place, state, {no_node, 1}));
}

NodeId Forest::add(CoordinateView place, StateView state, NodeId parent, bool proved) {
  return insert(place, state, {parent, nodes_[parent].tree, proved});
}

NodeId Forest::insert(CoordinateView place, StateView state, const Node& node) {
  const NodeId id = places_.find_or_add(place);
  nodes_.push_back(node);
  states_.insert(states_.end(), state.begin(), state.end());
  Tree& tree = trees_[node.tree];
  nodes_[id].is_landmark = tree.frontier.add(id, place) || node.parent == no_node;
  if (nodes_[id].is_landmark) tree.landmarks.add(id, state);
  return id;
}

Frontier& Forest::less_spread_frontier() {
  return trees_[trees_[1].frontier.spread() <= trees_[0].frontier.spread() ? 1 : 0].frontier;
}

NodeId Forest::nearest_opposite(NodeId node) {
  return trees_[1 - nodes_[node].tree].landmarks.nearest(state(node));
}

std::vector<NodeId> Forest::route(NodeId a, NodeId b) const {
  if (nodes_[a].tree == 1) std::swap(a, b);
  std::vector<NodeId> nodes;
  for (; a != no_node; a = nodes_[a].parent) nodes.push_back(a);
  std::ranges::reverse(nodes);
  for (; b != no_node; b = nodes_[b].parent) nodes.push_back(b);
  return nodes;
}

}  // namespace vernier::lazy_grid
