#include "planners/hybrid_astar/coarse_grid.hpp"

#include <vernier/error.hpp>

namespace vernier::hybrid_astar {

CoarseGrid::CoarseGrid(std::shared_ptr<const Grid> room, std::shared_ptr<const Grid> prices,
                       double length)
    : room_(std::move(room)),
      prices_(std::move(prices)),
      room_revision_(room_->state().revision),
      prices_revision_(prices_->state().revision) {
  const Frame& frame = room_->frame();
  side_ =
      static_cast<int>(std::clamp(length / std::max(frame.step_x, frame.step_y) + 0.5, 1.0, 1e4));
  far_corner_ = {1.0 * frame.width, 1.0 * frame.height};
  // The border takes two squares. A point on the map's far edge may begin a third.
  stride_ = static_cast<Index>(frame.width / side_ + 3);
  const std::size_t count =
      std::size_t{stride_} * static_cast<std::size_t>(frame.height / side_ + 3);
  if (count > std::numeric_limits<Index>::max() / 2)
    throw InputError("the map has too many cells for so small a robot");
  costs_.assign(count, blocked);
  links_.resize(count);
  is_main_.resize(frame.cell_count());
  refresh(frame.bounds());
}

void CoarseGrid::update() {
  for (; !untolled_.empty(); untolled_.pop_back())
    costs_[untolled_.back().first] = untolled_.back().second;
  // A grid logs its changes row by row, and a square has many rows.
  std::vector<Box> changed;
  const auto note = [&](Box box) {
    const bool goes_on = !changed.empty() && box.y0 == changed.back().y1 &&
                         box.x0 < changed.back().x1 && changed.back().x0 < box.x1;
    if (goes_on) {
      changed.back() = enclosing(changed.back(), box);
    } else {
      changed.push_back(box);
    }
  };
  room_->catch_up(room_revision_, note);
  if (prices_ != room_) prices_->catch_up(prices_revision_, note);
  for (const Box box : changed) refresh(box);
}

void CoarseGrid::add_toll(Index square, float cost) {
  untolled_.emplace_back(square, costs_[square]);
  costs_[square] += cost;
}

Point CoarseGrid::free_point_near(Point cells) const {
  const GridView view = room_->view();
  const Point inside{std::clamp(cells.x, 0.0, far_corner_.x),
                     std::clamp(cells.y, 0.0, far_corner_.y)};
  const Cell own{static_cast<int>(inside.x), static_cast<int>(inside.y)};
  if (view.is_free(own)) return cells;
  for (int reach = 1; reach <= side_; ++reach) {
    for (int i = 0; i < 9; ++i) {
      const Cell cell{own.x + reach * (i % 3 - 1), own.y + reach * (i / 3 - 1)};
      if (view.is_free(cell)) return {cell.x + 0.5, cell.y + 0.5};
    }
  }
  return cells;
}

float CoarseGrid::survey(const GridView& room, const GridView& prices, Box square) {
  const float dearest = prices_->state().max_cost;
  float least = blocked;
  double sum = 0;
  int count = 0;
  // The free cells are one piece if each row has one run of them, which meets that of the last row.
  int beginnings = 0;
  bool has_gap = false;
  for (int y = square.y0; y < square.y1; ++y) {
    int runs = 0;
    bool meets_last = false;
    for (int x = square.x0; x < square.x1; ++x) {
      const std::size_t cell = room.frame.index({x, y});
      is_main_[cell] = room.costs[cell] < blocked ? 1 : 0;
      if (is_main_[cell] == 0) continue;
      const float cost = std::min(prices.costs[cell], dearest);
      least = std::min(least, cost);
      sum += cost;
      ++count;
      runs += x == square.x0 || is_main_[cell - 1] == 0 ? 1 : 0;
      meets_last = meets_last || (y > square.y0 && is_main_[cell - room.frame.width] != 0);
    }
    has_gap = has_gap || runs > 1;
    beginnings += runs > 0 && !meets_last ? 1 : 0;
  }
  if (count == 0) return blocked;
  if (has_gap || beginnings > 1) keep_largest_piece(room.frame, square);
  // A path picks the cheaper cells of a square, but cannot keep to the very cheapest. Where some
  // are blocked, few headings fit, and a way round is likely to be quicker to find.
  const double blocked_share =
      1 - count / (1.0 * (square.x1 - square.x0) * (square.y1 - square.y0));
  return static_cast<float>((least + sum / count) / 2 + 2 * least * blocked_share);
}

void CoarseGrid::keep_largest_piece(const Frame& frame, Box square) {
  std::vector<Cell> largest;
  std::vector<Cell> piece;
  const auto take = [&](Cell cell) {
    const bool is_inside =
        cell.x >= square.x0 && cell.x < square.x1 && cell.y >= square.y0 && cell.y < square.y1;
    if (is_inside && std::exchange(is_main_[frame.index(cell)], 0) != 0) piece.push_back(cell);
  };
  for (int y = square.y0; y < square.y1; ++y) {
    for (int x = square.x0; x < square.x1; ++x) {
      piece.clear();
      take({x, y});
      for (std::size_t i = 0; i < piece.size(); ++i) {
        const Cell cell = piece[i];
        for (const Cell step : {Cell{1, 0}, {-1, 0}, {0, 1}, {0, -1}})
          take({cell.x + step.x, cell.y + step.y});
      }
      if (piece.size() > largest.size()) std::swap(piece, largest);
    }
  }
  for (const Cell cell : largest) is_main_[frame.index(cell)] = 1;
}

std::uint8_t CoarseGrid::links_of(const GridView& room, Box square) const {
  std::uint8_t links = 0;
  const auto look = [&](Cell own, Cell next, int axis) {
    if (!room.is_free(own) || !room.is_free(next)) return;
    const bool is_strict =
        is_main_[room.frame.index(own)] != 0 && is_main_[room.frame.index(next)] != 0;
    links |= bit_of(axis, Links::loose) | (is_strict ? bit_of(axis, Links::strict) : 0);
  };
  for (int y = square.y0; y < square.y1; ++y) look({square.x1 - 1, y}, {square.x1, y}, 0);
  for (int x = square.x0; x < square.x1; ++x) look({x, square.y1 - 1}, {x, square.y1}, 1);
  return links;
}

void CoarseGrid::refresh(Box cells) {
  const GridView room = room_->view();
  const GridView prices = prices_->view();
  const auto each_square = [&](int before, const auto& visit) {
    for (int row = std::max(cells.y0 / side_ - before, 0); row * side_ < cells.y1; ++row) {
      for (int column = std::max(cells.x0 / side_ - before, 0); column * side_ < cells.x1;
           ++column) {
        visit(square_at({column + 1.0, row + 1.0}),
              room.frame.clip(
                  {column * side_, row * side_, (column + 1) * side_, (row + 1) * side_}));
      }
    }
  };
  each_square(0, [&](Index square, Box box) { costs_[square] = survey(room, prices, box); });
  // A square's links depend on the next squares too.
  each_square(1, [&](Index square, Box box) { links_[square] = links_of(room, box); });
}

}  // namespace vernier::hybrid_astar
