#include "planners/hybrid_astar/estimate.hpp"

#include <bit>

#include "lib/geometry/plane/polygon.hpp"

namespace vernier::hybrid_astar {

void Estimate::restart(std::span<const Point> targets, Point first_asked, CoarseGrid::Links links) {
  links_ = links;
  if (reached_ > std::numeric_limits<std::uint32_t>::max() - 4) {
    std::ranges::fill(labels_, Label{});
    reached_ = 0;
  }
  reached_ += 2;
  open_ = {};
  first_asked_ = grid_.centre_of(grid_.square_at(first_asked));
  extent_ = grid_.extent();
  diagonal_ = plane::norm(extent_);
  least_cost_ = grid_.least_cost();
  for (const Point target : targets) {
    const Index square = grid_.square_at(target);
    reach(square, grid_.centre_of(square), 0, square);
  }
}

double Estimate::length(Point from, Point to) const {
  return plane::norm({(to.x - from.x) * extent_.x, (to.y - from.y) * extent_.y});
}

void Estimate::reach(Index square, Point centre, float cost, Index next) {
  Label& label = labels_[square];
  if (label.mark > reached_ || (label.mark == reached_ && label.cost <= cost)) return;
  label = {cost, next, reached_};
  const double columns = std::abs(centre.x - first_asked_.x);
  const double rows = std::abs(centre.y - first_asked_.y);
  const double both = std::min(columns, rows);
  const double octile = both * diagonal_ + (columns - both) * extent_.x + (rows - both) * extent_.y;
  const auto key = static_cast<float>(cost + least_cost_ * octile);
  open_.push(Entry{std::bit_cast<std::uint32_t>(key)} << 32 | square);
}

void Estimate::settle_one() {
  const auto square = static_cast<Index>(open_.top());
  open_.pop();
  Label& label = labels_[square];
  if (label.mark > reached_) return;
  ++label.mark;
  const Point centre = grid_.centre_of(square);
  const auto beside = [&](Index from, int axis, int sign) {
    return from + static_cast<Index>(sign) * (axis == 0 ? 1 : grid_.stride());
  };
  const auto is_open = [&](Index from, int axis, int sign) {
    return grid_.joins_next(sign > 0 ? from : beside(from, axis, sign), axis, links_);
  };
  const auto step = [&](Index other, Point offset, double length) {
    reach(other, {centre.x + offset.x, centre.y + offset.y},
          label.cost + static_cast<float>(length * (grid_.cost(square) + grid_.cost(other)) / 2),
          square);
  };
  for (const int dx : {-1, 1}) {
    const Index across = beside(square, 0, dx);
    const bool is_across_open = is_open(square, 0, dx);
    if (is_across_open) step(across, {1.0 * dx, 0}, extent_.x);
    if (is_open(square, 1, dx)) step(beside(square, 1, dx), {0, 1.0 * dx}, extent_.y);
    for (const int dy : {-1, 1}) {
      if ((is_across_open && is_open(across, 1, dy)) ||
          (is_open(square, 1, dy) && is_open(beside(square, 1, dy), 0, dx)))
        step(beside(across, 1, dy), {1.0 * dx, 1.0 * dy}, diagonal_);
    }
  }
}

double Estimate::from(Point point, Context context) {
  const Index square = grid_.square_at(point);
  const Label& label = labels_[square];
  for (std::size_t count = 1;
       label.mark <= reached_ && !open_.empty() && grid_.cost(square) < blocked; ++count) {
    if (count % 4096 == 0) context.throw_if_stopped();
    settle_one();
  }
  if (label.mark <= reached_) return std::numeric_limits<double>::infinity();
  // Measuring through the next square's centre makes the estimate fall smoothly in a square.
  const Index via = label.next;
  const double per_length = via == square
                                ? least_cost_
                                : (label.cost - labels_[via].cost) /
                                      length(grid_.centre_of(square), grid_.centre_of(via));
  return labels_[via].cost + per_length * length(point, grid_.centre_of(via));
}

Estimate::Index Estimate::ahead_of(Index square, int steps) const {
  for (; steps > 0; --steps) square = labels_[square].next;
  return square;
}

}  // namespace vernier::hybrid_astar
