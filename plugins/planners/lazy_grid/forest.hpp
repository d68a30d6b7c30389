// A Forest is two trees of lattice nodes, one from the start and one from the goals.
#pragma once

#include <array>

#include "planners/lazy_grid/frontier.hpp"
#include "planners/lazy_grid/landmarks.hpp"
#include "planners/lazy_grid/lattice.hpp"

namespace vernier::lazy_grid {

/// Nodes 0 and 1 are the start and the first goal, and roots of trees 0 and 1. Each further goal is
/// another root of tree 1. Parents come before their children.
class Forest {
 public:
  struct Node {
    NodeId parent;
    std::uint8_t tree;
    /// If true, the edge from the parent is proved free, and not only sampled.
    bool proved = false;
    /// `tries` counts the moves from this node, and `failures` the latest failed moves in a row.
    std::uint32_t tries = 0;
    std::uint32_t failures = 0;
    /// A landmark is a root, or the first node in some cell of the frontier.
    bool is_landmark = false;
    /// The screen refuses this node, so the moves from it need the exact test.
    bool is_suspect = false;
  };

  /// The goal must not be on the start's node.
  Forest(const Problem& problem, const Lattice& lattice, std::int32_t cell_size);

  NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  Node& operator[](NodeId node) { return nodes_[node]; }
  /// These two views are valid until the next node is added.
  CoordinateView place(NodeId node) const { return places_[node]; }
  StateView state(NodeId node) const { return {&states_[node * dimension_], dimension_}; }
  NodeId find(CoordinateView place) const { return places_.find(place); }

  /// The place must be new, and near the state.
  NodeId add(CoordinateView place, StateView state, NodeId parent, bool proved);
  NodeId add_goal(CoordinateView place, StateView state);
  const std::vector<NodeId>& goals() const { return goals_; }

  Frontier& less_spread_frontier();
  /// Returns the other tree's nearest landmark, which approximates its nearest node.
  NodeId nearest_opposite(NodeId node);
  /// Returns the nodes from the start to a goal, through `a` and `b`, which are in different trees.
  /// If `b` is `no_node`, the route ends at `a`.
  std::vector<NodeId> route(NodeId a, NodeId b) const;

 private:
  struct Tree {
    Frontier frontier;
    /// Holds the first node in each cell of the frontier. They are few, and spread like the tree.
    Landmarks landmarks;
  };

  NodeId insert(CoordinateView place, StateView state, const Node& node);

  std::size_t dimension_;
  NodeTable places_;
  std::vector<Node> nodes_;
  std::vector<double> states_;
  std::array<Tree, 2> trees_;
  std::vector<NodeId> goals_;
};

}  // namespace vernier::lazy_grid
