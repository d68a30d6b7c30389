// A Tree is one direction of Hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008). Its nodes are
// exact poses, and it keeps only one node in each bin of position and heading.
//
// It departs from the paper in three ways. A move is proved only when its node is taken from the
// queue. A move that is blocked is tried again at half its length, with bins half as wide, so
// the search is fine only where obstacles make it so. Last, a node waits longer the more have been
// expanded in its square. The estimate may lead to a gap that the vehicle cannot pass, and the
// search would otherwise try every pose in front of it before it looked elsewhere.
//
// A tree that has been refined drives a blocked move up to the obstacle, in place of halving it.
// That is how a driver shunts out of a tight slot.
#pragma once

#include "planners/hybrid_astar/estimate.hpp"
#include "planners/hybrid_astar/floor.hpp"
#include "planners/hybrid_astar/number_map.hpp"

namespace vernier::hybrid_astar {

/// A Lattice holds the moves and the bins at one resolution.
struct Lattice {
  Lattice(const Chassis& chassis, double square, int refinements);

  /// The moves are given as the vehicle drives them, even in a tree that grows backwards.
  std::vector<Segment> moves;
  bool drives_to_contact;
  /// A straight move is this long.
  double step;
  /// There are this many bins across a square of the coarse grid, and in a radian.
  double bins_per_square;
  double bins_per_radian;
};

class Tree {
 public:
  using NodeId = std::uint32_t;
  static constexpr NodeId none = ~NodeId{0};

  struct Node {
    Pose pose;
    /// `cost` is the cost from the root, and `left` is the estimated cost to the target.
    float cost = 0;
    float left = 0;
    /// Crowding in the node's square has added this much to its key in the queue.
    float waited = 0;
    /// The node is reached by this share of a move.
    float share = 1;
    NodeId parent = none;
    /// This is the node that was expanded before it in the same square.
    NodeId neighbour = none;
    std::uint8_t move = 0;
    /// The node's bin is this many times halved, since a short move needs a small one.
    std::uint8_t halvings = 0;
    /// The last driving direction is 1 for forwards, -1 for backwards, and 0 for none yet.
    std::int8_t direction = 0;
  };

  /// A tree from the goals grows `backwards`, against the way that the vehicle drives. The floor,
  /// the grid and the estimate must outlive it.
  Tree(Floor& floor, const CoarseGrid& grid, Estimate& estimate, Lattice lattice, double weight,
       std::span<const Pose> roots, bool backwards);

  /// Expands the best node, and returns it. Returns `none` when there are no more, or time is up.
  NodeId grow();

  const Node& operator[](NodeId node) const { return nodes_[node]; }
  std::size_t size() const { return nodes_.size(); }
  CoarseGrid::Index square_of(const Pose& pose) const { return grid_.square_at(locate(pose)); }
  /// Returns the last node that was expanded in a square, or `none`.
  NodeId last_in(CoarseGrid::Index square) const { return squares_.at(square).last; }
  /// Appends the moves between a node and its root, in driving order. Returns the root.
  NodeId add_route(NodeId node, std::vector<Segment>& route) const;

 private:
  using Entry = std::pair<float, NodeId>;

  /// A Square lists the nodes that have been expanded in one square of the coarse grid.
  struct Square {
    NodeId last = none;
    std::uint32_t count = 0;
  };

  Point locate(const Pose& pose) const { return grid_.locate(floor_.hub_of(pose)); }
  Segment move_to(const Node& node) const;
  std::uint64_t bin_of(const Node& node) const;
  /// Returns the amount to add to a node's key for the nodes already expanded in its square.
  float crowding(const Pose& pose) const;
  void add_child(NodeId parent, Point ahead, std::size_t move, int halvings);
  /// Adds the longest free part of a node's blocked move, and half of that.
  void add_shunts(const Node& blocked_node);
  /// Queues a child that has its pose and its move, unless its bin is closed.
  void queue(Node child, double cell_cost);
  bool is_free(const Pose& parent, const Segment& move);

  Floor& floor_;
  const CoarseGrid& grid_;
  Estimate& estimate_;
  Lattice lattice_;
  double weight_;
  bool backwards_;
  /// Holds each child's offset in its parent's coordinates, indexed by halvings and then by move.
  std::vector<Point> offsets_;
  std::vector<Node> nodes_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  NumberMap<bool> closed_;
  NumberMap<Square> squares_;
};

}  // namespace vernier::hybrid_astar
