// PathTree is the paper's tree of shortest paths: A* on a subgrid, repaired after each deletion.
#pragma once

#include <queue>

#include "planners/lazy_grid/planes.hpp"

namespace vernier::lazy_grid {

class PathTree {
 public:
  /// Each node of the subgrid needs a record. The constructor throws Error above this many nodes.
  static constexpr std::size_t most_nodes = 1 << 23;

  /// The planes must not change while the tree lives.
  PathTree(const Planes& planes, Problem& problem);

  /// Returns the shortest remaining path from the start to the goal, or an empty list.
  std::vector<Coordinates> candidate();

  void delete_node(CoordinateView node);
  void delete_edge(CoordinateView a, CoordinateView b);

 private:
  /// An Index numbers a node of the subgrid, with one mixed-radix digit for each joint.
  using Index = std::uint32_t;
  static constexpr Index none = ~Index{0};

  enum class Mark : std::uint8_t { unseen, open, closed, deleted };

  struct Record {
    /// The cost is only a lower bound if the node is open and its parent has been cut off.
    float cost = std::numeric_limits<float>::infinity();
    Index parent = none;
    /// These two links list a node's closed children.
    Index first_child = none;
    Index next_sibling = none;
    Mark mark = Mark::unseen;
    /// `for_each_edge` sets this while it visits a node whose edge to this node is deleted.
    bool barred = false;
    /// This is the node's list in `deleted_edges_`. List 0 stays empty.
    std::uint32_t edges = 0;
  };

  struct Neighbour {
    Index index;
    float length_squared;
  };

  struct Entry {
    float estimate;
    float cost;
    Index index;
    bool operator<(const Entry& other) const { return estimate > other.estimate; }
  };

  Index index_of(CoordinateView node) const;
  std::int32_t plane_of(Index index, std::size_t joint) const;
  float distance(Index a, Index b) const;
  bool is_deleted(Index a, Index b) const;
  std::span<const Neighbour> list_neighbours(Index index);
  template <class Visit>
  void for_each_edge(Index index, const Visit& visit);

  void push(Index index);
  bool has_sound_parent(Index index) const;
  void find_parent(Index index);
  void expand(Index index);
  void cut_off(Index index);

  const Planes& planes_;
  Problem& problem_;
  std::vector<Index> strides_;
  std::vector<Record> records_;
  std::priority_queue<Entry> open_;
  /// Lists the far ends of the deleted edges of each node that has any.
  std::vector<std::vector<Index>> deleted_edges_{1};
  std::vector<Neighbour> neighbours_;
  Index start_;
  Index goal_;
};

}  // namespace vernier::lazy_grid
