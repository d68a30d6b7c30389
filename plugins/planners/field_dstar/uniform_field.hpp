// UniformField puts a node of Field D* at each corner of each cell.
#pragma once

#include <array>
#include <memory>

#include "lib/search/field/interpolation.hpp"
#include "lib/search/field/patch.hpp"
#include "lib/search/field/rectangle.hpp"
#include "lib/search/incremental/lattice.hpp"

namespace vernier::field {

/// A node s takes its cost through the eight edges that join a straight neighbour s1 to a diagonal
/// neighbour s2. See lib/search/field/field_dstar.hpp for the members' contracts.
class UniformField : public incremental::Lattice {
 public:
  static constexpr bool merges_cells = false;

  explicit UniformField(std::shared_ptr<const Grid> grid);

  const Frame& frame() const { return cells_.frame; }
  const GridView& cells() const { return cells_; }
  double distance(GridPoint from, GridPoint to) const { return metric_.distance(from, to); }
  Box nodes_near(Box box) const { return {box.x0, box.y0, box.x1 + 1, box.y1 + 1}; }

  void catch_up(incremental::Search<UniformField>& search, GridPoint start, GridPoint goal,
                Context context);
  double min_cost() const { return grid_->state().min_cost; }
  double heuristic_rate() const;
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
      return labels.rhs(node({at.x + dx, at.y + dy})) > g && !cells.is_pinch(dx, dy);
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

}  // namespace vernier::field
