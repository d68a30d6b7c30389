#include "planners/hybrid_astar/coarse_grid.hpp"

#include <vernier/error.hpp>

namespace vernier::hybrid_astar {

namespace {

float cost_of(const GridView& view, Box square) {
  float least = blocked;
  double sum = 0;
  int count = 0;
  for (int y = square.y0; y < square.y1; ++y) {
    for (int x = square.x0; x < square.x1; ++x) {
      const float cost = view.costs[view.frame.index({x, y})];
      least = std::min(least, cost);
      sum += cost < blocked ? cost : 0;
      count += cost < blocked ? 1 : 0;
    }
  }
  if (count == 0) return blocked;
  // A path picks the cheaper cells of a square, but cannot keep to the very cheapest. Where some
  // are blocked, few headings fit, and a way round is likely to be quicker to find.
  const double blocked_share =
      1 - count / (1.0 * (square.x1 - square.x0) * (square.y1 - square.y0));
  return static_cast<float>((least + sum / count) / 2 + 2 * least * blocked_share);
}

std::uint8_t links_of(const GridView& view, Box square) {
  std::uint8_t links = 0;
  for (int y = square.y0; y < square.y1; ++y)
    links |= view.is_free({square.x1 - 1, y}) && view.is_free({square.x1, y}) ? 1 : 0;
  for (int x = square.x0; x < square.x1; ++x)
    links |= view.is_free({x, square.y1 - 1}) && view.is_free({x, square.y1}) ? 2 : 0;
  return links;
}

}  // namespace

CoarseGrid::CoarseGrid(std::shared_ptr<const Grid> grid, double length)
    : grid_(std::move(grid)), revision_(grid_->state().revision) {
  const Frame& frame = grid_->frame();
  side_ =
      static_cast<int>(std::clamp(length / std::max(frame.step_x, frame.step_y) + 0.5, 1.0, 1e4));
  // The border takes two squares. A point on the map's far edge may begin a third.
  stride_ = static_cast<Index>(frame.width / side_ + 3);
  const std::size_t count =
      std::size_t{stride_} * static_cast<std::size_t>(frame.height / side_ + 3);
  if (count > std::numeric_limits<Index>::max() / 2)
    throw InputError("the map has too many cells for so small a robot");
  costs_.assign(count, blocked);
  links_.resize(count);
  refresh(frame.bounds());
}

void CoarseGrid::update() {
  grid_->catch_up(revision_, [&](Box changed) { refresh(changed); });
}

void CoarseGrid::refresh(Box cells) {
  const GridView view = grid_->view();
  // A square's links depend on the first cells of the next.
  for (int row = (cells.y0 - 1) / side_; row * side_ < cells.y1; ++row) {
    for (int column = (cells.x0 - 1) / side_; column * side_ < cells.x1; ++column) {
      const Box box =
          view.frame.clip({column * side_, row * side_, (column + 1) * side_, (row + 1) * side_});
      const Index square = square_at({column + 1.0, row + 1.0});
      costs_[square] = cost_of(view, box);
      links_[square] = links_of(view, box);
    }
  }
}

}  // namespace vernier::hybrid_astar
