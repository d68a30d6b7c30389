// UniformField puts a node of Field D* at each corner of each cell.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vernier/segment.hpp>

#include "lib/search/field/interpolation.hpp"
#include "lib/search/field/patch.hpp"
#include "lib/search/field/rectangle.hpp"
#include "lib/search/incremental/lattice.hpp"

namespace vernier::field {

/// A node s takes its cost through the eight edges that join a straight neighbour s1 to a diagonal
/// neighbour s2. See lib/search/field/field_dstar.hpp for the members' contracts.
///
/// `Nodes` numbers the nodes, as incremental::Lattice does. It may leave some out.
template <class Nodes>
class UniformField : public Nodes {
 public:
  using Nodes::node;
  using Nodes::place;

  static constexpr bool merges_cells = false;

  explicit UniformField(std::shared_ptr<const Grid> grid)
      : Nodes(static_cast<std::size_t>(grid->frame().width) + 1,
              static_cast<std::size_t>(grid->frame().height) + 1),
        grid_(std::move(grid)),
        cells_(grid_->view()),
        metric_(frame()),
        by_x_(frame().cell_width(), frame().cell_height()),
        by_y_(by_x_.turned()),
        revision_(grid_->state().revision) {}

  const Frame& frame() const { return cells_.frame; }
  const GridView& cells() const { return cells_; }
  double distance(GridPoint from, GridPoint to) const { return metric_.distance(from, to); }
  Box nodes_near(Box box) const { return {box.x0, box.y0, box.x1 + 1, box.y1 + 1}; }

  template <class Search>
  void catch_up(Search& search, GridPoint /*start*/, GridPoint /*goal*/, Context context) {
    follow_changes(*grid_, revision_, *this, search, context);
  }
  template <class Search>
  static bool grows(Search& /*search*/, Context /*context*/) {
    return false;
  }
  double min_cost() const { return grid_->state().min_cost; }
  /// A path through an edge heads at most the diagonal's angle away from either of its ends.
  double heuristic_rate() const { return min_cost() * by_x_.least_cosine(); }
  void find_patches(GridPoint point, Patches& patches) const;
  void trace(const Labels& labels, Context context) const;

  /// This is the paper's ComputeCost, over all eight edges.
  double look_ahead(NodeId from, const Labels& labels) const;

  template <class Take>
  void offer(NodeId from, const Labels& labels, Take take) const {
    const Cell at = place(from);
    const Window cells = window(at);
    const double g = labels.g(from);
    const auto g_at = [&](int dx, int dy) { return labels.g(node({at.x + dx, at.y + dy})); };
    const auto wants = [&](int dx, int dy) {
      const NodeId other = node({at.x + dx, at.y + dy});
      return labels.rhs(other) > g && Nodes::exists(other) && !cells.is_pinch(dx, dy);
    };

    // The code is expanded for each direction, so that every offset is a constant.
    const auto straight = [&]<int dx, int dy> {
      const double left = cells.toward(dx - dy, dy + dx);
      const double right = cells.toward(dx + dy, dy - dx);
      if (std::min(left, right) == blocked || !wants(dx, dy)) return;
      const Rectangle& shape = dx != 0 ? by_x_ : by_y_;
      double cost = unreached;
      if (left < blocked) cost = shape.through_edge(left, g, g_at(-dy, dx));
      if (right < blocked) cost = std::min(cost, shape.through_edge(right, g, g_at(dy, -dx)));
      take(node({at.x + dx, at.y + dy}), cost);
    };
    const auto diagonal = [&]<int dx, int dy> {
      const double c = cells.toward(dx, dy);
      if (c == blocked || !wants(dx, dy)) return;
      take(
          node({at.x + dx, at.y + dy}),
          std::min({by_x_.to_diagonal(c, cells.toward(dx, 2 * dy), cells.toward(2 * dx, dy)) + g,
                    by_x_.through_edge(c, g_at(0, dy), g), by_y_.through_edge(c, g_at(dx, 0), g)}));
    };
    straight.template operator()<1, 0>();
    straight.template operator()<-1, 0>();
    straight.template operator()<0, 1>();
    straight.template operator()<0, -1>();
    diagonal.template operator()<1, 1>();
    diagonal.template operator()<-1, 1>();
    diagonal.template operator()<1, -1>();
    diagonal.template operator()<-1, -1>();
  }

 private:
  /// Holds the costs of the 4 x 4 cells around a node.
  struct Window {
    std::array<std::array<float, 4>, 4> rows;

    /// Offsets of 1 and -1 give the cells that touch the node; 2 and -2 the ring beyond.
    float toward(int dx, int dy) const {
      return rows[dy > 0 ? dy + 1 : dy + 2][dx > 0 ? dx + 1 : dx + 2];
    }
    /// Tells whether the node at this offset is a pinch.
    bool is_pinch(int dx, int dy) const {
      const auto closed = [&](int x, int y) { return rows[dy + y + 1][dx + x + 1] == blocked; };
      const bool here = closed(1, 1);
      return here != closed(0, 1) && here != closed(1, 0) && here == closed(0, 0);
    }
  };

  Window window(Cell at) const;

  std::shared_ptr<const Grid> grid_;
  GridView cells_;
  Metric metric_;
  Rectangle by_x_;
  Rectangle by_y_;
  std::uint64_t revision_;
};

template <class Nodes>
auto UniformField<Nodes>::window(Cell at) const -> Window {
  Window cells;
  const bool inside =
      at.x >= 2 && at.y >= 2 && at.x + 2 <= frame().width && at.y + 2 <= frame().height;
  for (int row = 0; row < 4; ++row) {
    const Cell first{at.x - 2, at.y - 2 + row};
    if (inside) {
      std::copy_n(cells_.costs + frame().index(first), 4, cells.rows[row].begin());
    } else {
      for (int i = 0; i < 4; ++i) cells.rows[row][i] = cells_.cost({first.x + i, first.y});
    }
  }
  return cells;
}

template <class Nodes>
double UniformField<Nodes>::look_ahead(NodeId from, const Labels& labels) const {
  const Cell at = place(from);
  const Window cells = window(at);
  double least = unreached;
  if (!Nodes::exists(from) || cells.is_pinch(0, 0)) return least;
  for (const int dy : {-1, 1}) {
    for (const int dx : {-1, 1}) {
      const double c = cells.toward(dx, dy);
      if (c == blocked) continue;
      const double g_x = labels.g(node({at.x + dx, at.y}));
      const double g_y = labels.g(node({at.x, at.y + dy}));
      const double g_xy = labels.g(node({at.x + dx, at.y + dy}));
      least = std::min(least, by_x_.through_cell(c, cells.toward(dx, -dy), cells.toward(-dx, dy),
                                                 g_x, g_y, g_xy));
    }
  }
  return least;
}

template <class Nodes>
void UniformField<Nodes>::find_patches(GridPoint point, Patches& patches) const {
  for_each_cell_at(point, [&](Cell cell) {
    const float cost = cells_.cost(cell);
    if (cost == blocked) return;
    const auto [x, y] = cell;
    Patch& patch = patches.add({x, y, x + 1, y + 1}, cost);
    const auto add = [&](Cell corner, Cell beyond) {
      const float other = cells_.cost(beyond);
      patch.rim.push_back({.node = node(corner),
                           .at = {corner.x + 0.0, corner.y + 0.0},
                           .beyond = other,
                           .pinch = other == blocked && is_pinch(cells_, corner)});
    };
    add({x, y}, {x, y - 1});
    add({x + 1, y}, {x + 1, y});
    add({x + 1, y + 1}, {x, y + 1});
    add({x, y + 1}, {x - 1, y});
  });
}

template <class Nodes>
void UniformField<Nodes>::trace(const Labels& labels, Context context) const {
  // Filling in all that was expanded would hide the terrain.
  incremental::trace_cells("frontier", frame(), context, [&](Cell cell) {
    return labels.g(node(cell)) == unreached && labels.rhs(node(cell)) < unreached;
  });
}

}  // namespace vernier::field
