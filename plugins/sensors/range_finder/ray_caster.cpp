#include "ray_caster.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace vernier::range_finder {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// A Course tracks one coordinate of a ray.
struct Course {
  Course(double start, double direction)
      : from(start),
        speed(direction),
        slowness(1 / direction),
        forward(direction >= 0),
        cell(static_cast<int>(forward ? std::floor(start) : std::ceil(start) - 1)) {}

  /// Returns the ray's last cell in the aligned run of `size` cells that it is now in.
  int last_of(int size) const { return forward ? cell | (size - 1) : cell & ~(size - 1); }
  /// Returns the time at which the ray leaves the cell `last`.
  double exit(int last) const {
    return speed == 0 ? never : (last + (forward ? 1 : 0) - from) * slowness;
  }
  void pass(int last) { cell = last + (forward ? 1 : -1); }
  void run_until(double time, int last) {
    const int reached = static_cast<int>(from + time * speed);
    cell = std::clamp(reached, std::min(cell, last), std::max(cell, last));
  }

  double from;
  double speed;
  double slowness;
  bool forward;
  int cell;
};

}  // namespace

RayCaster::RayCaster(std::shared_ptr<const Grid> grid)
    : grid_(std::move(grid)),
      view_(grid_->view()),
      revision_(grid_->state().revision),
      block_columns_(static_cast<std::size_t>(frame().width / block_size + 1)),
      blocks_(block_columns_ * static_cast<std::size_t>(frame().height / block_size + 1)) {}

void RayCaster::catch_up() {
  grid_->catch_up(revision_, [&](Box box) {
    for (int row = box.y0 / block_size; row * block_size < box.y1; ++row) {
      for (int column = box.x0 / block_size; column * block_size < box.x1; ++column) {
        block(column, row) = Block::unread;
      }
    }
  });
}

RayCaster::Block& RayCaster::block(int column, int row) {
  return blocks_[static_cast<std::size_t>(row) * block_columns_ + static_cast<std::size_t>(column)];
}

bool RayCaster::is_free_block(Cell inside) {
  const Cell corner{inside.x & -block_size, inside.y & -block_size};
  Block& state = block(corner.x / block_size, corner.y / block_size);
  if (state == Block::unread) {
    state = Block::free;
    for (int y = corner.y; y < corner.y + block_size; ++y) {
      for (int x = corner.x; x < corner.x + block_size; ++x) {
        if (!view_.is_free({x, y})) state = Block::mixed;
      }
    }
  }
  return state == Block::free;
}

double RayCaster::cast(GridPoint from, GridPoint direction, double limit) {
  if (!frame().contains(from)) return 0;
  Course x(from.x, direction.x);
  Course y(from.y, direction.y);
  for (double time = 0; time <= limit;) {
    const Cell cell{x.cell, y.cell};
    if (!frame().contains(cell)) return time;
    const bool leap = is_free_block(cell);
    if (!leap && !view_.is_free(cell)) return time;

    const int last_x = x.last_of(leap ? block_size : 1);
    const int last_y = y.last_of(leap ? block_size : 1);
    const double exit_x = x.exit(last_x);
    const double exit_y = y.exit(last_y);
    time = std::min(exit_x, exit_y);
    if (exit_x < exit_y) {
      x.pass(last_x);
      if (leap) y.run_until(time, last_y);
    } else {
      y.pass(last_y);
      if (leap) x.run_until(time, last_x);
    }
  }
  return never;
}

}  // namespace vernier::range_finder
