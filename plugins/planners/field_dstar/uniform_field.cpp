#include "uniform_field.hpp"

#include <utility>
#include <vernier/segment.hpp>

namespace vernier::field {

UniformField::UniformField(std::shared_ptr<const Grid> grid)
    : Lattice(static_cast<std::size_t>(grid->frame().width) + 1,
              static_cast<std::size_t>(grid->frame().height) + 1),
      grid_(std::move(grid)),
      cells_(grid_->view()),
      metric_(frame()),
      by_x_(frame().cell_width(), frame().cell_height()),
      by_y_(by_x_.turned()),
      revision_(grid_->state().revision) {}

void UniformField::catch_up(incremental::Search<UniformField>& search, GridPoint /*start*/,
                            GridPoint /*goal*/, Context context) {
  follow_changes(*grid_, revision_, *this, search, context);
}

double UniformField::heuristic_rate() const {
  // A path through an edge heads at most the diagonal's angle away from either of its ends.
  return min_cost() * by_x_.least_cosine();
}

UniformField::Window UniformField::window(Cell at) const {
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

double UniformField::look_ahead(NodeId from, const Labels& labels) const {
  const Cell at = place(from);
  const Window cells = window(at);
  double least = unreached;
  if (cells.is_pinch(0, 0)) return least;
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

void UniformField::find_patches(GridPoint point, Patches& patches) const {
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

void UniformField::trace(const Labels& labels, Context context) const {
  // Filling in all that was expanded would hide the terrain.
  incremental::trace_cells("frontier", frame(), context, [&](Cell cell) {
    return labels.g(node(cell)) == unreached && labels.rhs(node(cell)) < unreached;
  });
}

}  // namespace vernier::field
