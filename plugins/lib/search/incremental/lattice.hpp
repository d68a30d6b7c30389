// Nodes in rows and columns, and how a search on them follows a grid's change log.
#pragma once

#include <string>
#include <vector>
#include <vernier/grid.hpp>

#include "lib/search/incremental/search.hpp"

namespace vernier::incremental {

/// Numbers nodes row by row.
class Lattice {
 public:
  /// Throws InputError when the numbers would not fit.
  Lattice(std::size_t columns, std::size_t rows)
      : columns_(static_cast<NodeId>(columns)), count_(columns * rows) {
    if (count_ >= std::numeric_limits<NodeId>::max()) {
      throw InputError("the map needs " + std::to_string(count_) +
                       " nodes, and an incremental search takes fewer than 2^32");
    }
  }

  std::size_t node_count() const { return count_; }
  static bool exists(NodeId /*node*/) { return true; }
  NodeId node(Cell at) const {
    return static_cast<NodeId>(at.y) * columns_ + static_cast<NodeId>(at.x);
  }
  Cell place(NodeId node) const {
    return {static_cast<int>(node % columns_), static_cast<int>(node / columns_)};
  }
  GridPoint position(NodeId node) const {
    const Cell at = place(node);
    return {static_cast<double>(at.x), static_cast<double>(at.y)};
  }

 private:
  NodeId columns_;
  std::size_t count_;
};

/// Updates the nodes that `field.nodes_near(box)` gives for each box changed since `revision`. When
/// they outnumber the nodes that the search has reached, starting afresh is less work.
template <class Field, class Search>
void follow_changes(const Grid& grid, std::uint64_t& revision, const Field& field, Search& search,
                    Context context) {
  constexpr std::size_t between_checks = 8192;
  std::size_t updates = 0;
  grid.catch_up(revision, [&](Box changed) {
    const Box box = field.nodes_near(changed);
    const std::size_t reached = search.labels().touched();
    const auto columns = static_cast<std::size_t>(box.x1 - box.x0);
    if (reached == 0 ||
        updates + columns * static_cast<std::size_t>(box.y1 - box.y0) > reached + between_checks) {
      search.restart();
      return;
    }
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        search.update(field.node({x, y}));
        if (++updates % between_checks == 0 && context.stopped()) {
          search.restart();
          return;
        }
      }
    }
  });
}

/// Draws the cells for which `shows(cell)` holds.
template <class Shows>
void trace_cells(const char* layer, const Frame& frame, Context context, Shows shows) {
  if (!context.tracing()) return;
  std::vector<double> runs;
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      const int first = x;
      while (x < frame.width && shows(Cell{x, y})) ++x;
      if (x > first) runs.insert(runs.end(), {first + 0.0, y + 0.0, x + 0.0, y + 1.0});
    }
  }
  context.trace(layer, TraceShape::cells, runs);
}

}  // namespace vernier::incremental
