// OctileField shows the 8-connected grid as a field for the incremental search.
#pragma once

#include <cmath>

#include "lib/search/incremental/lattice.hpp"

namespace vernier::dstar_lite {

using incremental::Labels;
using incremental::NodeId;

/// Each cell is a node. A move cuts no corner, and costs its length times its cells' mean cost.
class OctileField : public incremental::Lattice {
 public:
  explicit OctileField(const GridView& cells)
      : Lattice(cells.frame.width, cells.frame.height),
        cells_(cells),
        width_(cells.frame.cell_width()),
        height_(cells.frame.cell_height()),
        diagonal_(std::hypot(width_, height_)) {}

  double distance(GridPoint from, GridPoint to) const {
    const double dx = std::abs(to.x - from.x);
    const double dy = std::abs(to.y - from.y);
    const double both = std::min(dx, dy);
    return both * diagonal_ + (dx - both) * width_ + (dy - both) * height_;
  }

  Box nodes_near(Box box) const {
    return cells_.frame.clip({box.x0 - 1, box.y0 - 1, box.x1 + 1, box.y1 + 1});
  }

  /// Calls `visit(cell, cost)` for each move out of a cell.
  template <class Visit>
  void for_each_move(Cell from, Visit visit) const {
    const double here = cells_.cost(from);
    if (here == blocked) return;
    const auto move = [&](int dx, int dy, double length) {
      const Cell to{from.x + dx, from.y + dy};
      const double there = cells_.cost(to);
      if (there < blocked) visit(to, length * (here + there) / 2);
      return there < blocked;
    };
    const bool west = move(-1, 0, width_);
    const bool east = move(1, 0, width_);
    for (const int dy : {-1, 1}) {
      if (!move(0, dy, height_)) continue;
      if (west) move(-1, dy, diagonal_);
      if (east) move(1, dy, diagonal_);
    }
  }

  double look_ahead(NodeId from, const Labels& labels) const {
    double least = incremental::unreached;
    for_each_move(place(from), [&](Cell to, double cost) {
      least = std::min(least, cost + labels.g(node(to)));
    });
    return least;
  }

  template <class Take>
  void offer(NodeId from, const Labels& labels, Take take) const {
    const double g = labels.g(from);
    for_each_move(place(from), [&](Cell to, double cost) { take(node(to), cost + g); });
  }

 private:
  GridView cells_;
  double width_;
  double height_;
  double diagonal_;
};

}  // namespace vernier::dstar_lite
