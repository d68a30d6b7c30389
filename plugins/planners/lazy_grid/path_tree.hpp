// The paper's tree of shortest paths: A* on one subgrid, repaired as nodes and edges are deleted.
#pragma once

#include <queue>

#include "planners/lazy_grid/planes.hpp"

namespace vernier::lazy_grid {

class PathTree {
 public:
  /// It keeps a record for each node of the subgrid, and throws rather than exceed this many.
  static constexpr std::size_t most_nodes = 1 << 23;

  /// The planes must stay as they are while it lives.
  PathTree(const Planes& planes, Problem& problem);

  /// The shortest path that is left, from the start to the goal; empty when there is none.
  std::vector<Coordinates> candidate();

  void delete_node(CoordinateView node);
  void delete_edge(CoordinateView a, CoordinateView b);

 private:
  /// A node of the subgrid, in a mixed radix.
  using Index = std::uint32_t;
  static constexpr Index none = ~Index{0};

  enum class Mark : std::uint8_t { unseen, open, closed, deleted };

  struct Record {
    /// For an open node whose parent has been cut off, only a lower bound.
    float cost = std::numeric_limits<float>::infinity();
    Index parent = none;
    /// Among closed nodes.
    Index first_child = none;
    Index next_sibling = none;
    Mark mark = Mark::unseen;
    /// Whether its edge to the node whose edges are being visited is deleted.
    bool barred = false;
    /// Its list in `deleted_edges_`. List 0 stays empty.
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
  /// The far ends of the deleted edges of each node that has any.
  std::vector<std::vector<Index>> deleted_edges_{1};
  std::vector<Neighbour> neighbours_;
  Index start_;
  Index goal_;
};

}  // namespace vernier::lazy_grid
