#include "heading_search.hpp"

#include <numeric>

#include "lib/search/effort.hpp"

namespace vernier::directed {
namespace {

/// Returns the moves to the cells nearby. `all` includes those that repeat a shorter move.
std::vector<Cell> moves_for(int headings, bool all) {
  const int reach = std::min(headings / 16 + 1, 4);
  std::vector<Cell> steps;
  for (int y = -reach; y <= reach; ++y) {
    for (int x = -reach; x <= reach; ++x) {
      if (all || std::gcd(x, y) == 1) steps.push_back({x, y});
    }
  }
  if (headings < 64) return steps;
  // The widest gaps between those headings are beside the axes.
  for (const int along : {-12, -6, 6, 12})
    steps.insert(steps.end(), {{along, 1}, {along, -1}, {1, along}, {-1, along}});
  return steps;
}

Cell cell_at(GridPoint point) { return {static_cast<int>(point.x), static_cast<int>(point.y)}; }

}  // namespace

double turn_between(const GridMotion& first, const GridMotion& second, const Frame& frame) {
  const auto way = [&](const GridMotion& motion) {
    return Point{(motion.to.x - motion.from.x) * frame.cell_width(),
                 (motion.to.y - motion.from.y) * frame.cell_height()};
  };
  const Point a = way(first);
  const Point b = way(second);
  // Adding zero turns -0 into 0, for which atan2 gives no half turn.
  return std::atan2(std::abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y + 0.0);
}

template <class Queue>
GridPoint HeadingSearch<Queue>::point_of(std::uint32_t record) const {
  if (record >= near_record_) return record == near_record_ ? near_end_ : far_end_;
  const auto width = static_cast<std::uint32_t>(frame_.width);
  return centre({static_cast<int>(record % width), static_cast<int>(record / width)});
}

template <class Queue>
double HeadingSearch<Queue>::settled_cost(Cell cell) const {
  const std::size_t record = frame_.index(cell);
  return records_.is_closed(record) ? records_.cost(record) : blocked;
}

template <class Queue>
double HeadingSearch<Queue>::turn_cost(std::uint32_t record, GridPoint next) const {
  if (task_->turn_cost == 0) return 0;
  const GridPoint here = point_of(record);
  return task_->turn_cost *
         turn_between({point_of(records_.parent(record)), here}, {here, next}, frame_);
}

/// Each test is dearer than the one before it, and is made only for the moves that may still gain.
template <class Queue>
void HeadingSearch<Queue>::expand(std::uint32_t record, Cell cell, std::span<const Cell> steps) {
  const GridPoint here = point_of(record);
  std::array<Move, most_moves> moves;
  auto& motions = motions_;
  std::array<double, most_moves> figures;
  std::size_t count = 0;
  for (const Cell step : steps) {
    const Cell to{cell.x + step.x, cell.y + step.y};
    if (!frame_.contains(to)) continue;
    const auto next = static_cast<std::uint32_t>(frame_.index(to));
    if (records_.is_closed(next)) continue;
    moves[count] = {to, next, records_.cost(record)};
    motions[count++] = motion(here, centre(to));
  }
  const auto keep_if = [&](auto is_kept) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (!is_kept(moves[i], motions[i], figures[i])) continue;
      moves[kept] = moves[i];
      motions[kept++] = motions[i];
    }
    count = kept;
  };

  costs_->least({motions.data(), count}, figures.data());
  keep_if([&](Move& move, const GridMotion& /*motion*/, double least) {
    const double known = records_.best_cost(move.record);
    if (move.cost + least >= known) return false;
    move.cost += turn_cost(record, centre(move.to));
    return move.cost + least < known;
  });
  costs_->extra({motions.data(), count}, figures.data());
  keep_if([&](Move& move, GridMotion& way, double extra) {
    move.cost += extra;
    if (!(move.cost + costs_->min_cost * frame_.length(way.from, way.to) <
          records_.best_cost(move.record)))
      return false;
    move.cost += costs_->of_cells(way);
    way = motion(centre(move.to), far_end_);
    return move.cost < blocked && records_.improve(move.record, move.cost, record);
  });
  costs_->least({motions.data(), count}, figures.data());
  for (std::size_t i = 0; i < count; ++i) {
    const double ahead = task_->estimate ? task_->estimate(moves[i].to, figures[i]) : figures[i];
    open_.push({moves[i].cost + ahead, moves[i].record});
  }
}

template <class Queue>
void HeadingSearch<Queue>::try_far_end(std::uint32_t record) {
  const double cost = records_.cost(record) + turn_cost(record, far_end_) +
                      costs_->whole(motion(point_of(record), far_end_));
  if (cost < blocked && records_.improve(far_record_, cost, record))
    open_.push({cost, far_record_});
}

template <class Queue>
field::Route HeadingSearch<Queue>::route() const {
  field::Route points;
  for (std::uint32_t record = far_record_; record != near_record_; record = records_.parent(record))
    points.push_back({point_of(record)});
  points.push_back({near_end_});
  if (!task_->is_backwards) std::ranges::reverse(points);
  const auto repeats = std::ranges::unique(points, {}, &field::Waypoint::at);
  points.erase(repeats.begin(), repeats.end());
  for (std::size_t i = 1; i < points.size(); ++i)
    points[i].spent = points[i - 1].spent + costs_->whole({points[i - 1].at, points[i].at});
  return points;
}

template <class Queue>
std::optional<field::Route> HeadingSearch<Queue>::run(const MotionCosts& costs, const Task& task,
                                                      Context context) {
  costs_ = &costs;
  task_ = &task;
  frame_ = costs.cells.frame;
  near_end_ = task.is_backwards ? task.goal : task.start;
  far_end_ = task.is_backwards ? task.start : task.goal;
  near_record_ = static_cast<std::uint32_t>(frame_.cell_count());
  far_record_ = near_record_ + 1;
  records_.begin(frame_.cell_count() + 2);
  records_.improve(near_record_, 0, near_record_);
  if constexpr (requires { open_.clear(); }) {
    open_.clear();
  } else {
    double least = 0;
    costs.least(std::array{GridMotion{task.start, task.goal}}, &least);
    open_.reset(least, 4 * costs.min_cost * frame_.length({0, 0}, {1, 1}));
  }
  expand(near_record_, cell_at(near_end_), moves_for(task.headings, /*all=*/true));
  try_far_end(near_record_);

  const std::vector<Cell> steps = moves_for(task.headings, /*all=*/false);
  const Cell last = cell_at(far_end_);
  search::Effort effort(context);
  for (std::size_t expansions = 0; !open_.empty() && expansions < task.most_expansions;) {
    const std::uint32_t record = open_.pop().item;
    if (record == far_record_) return route();
    if (!records_.close(record)) continue;
    const Cell cell = cell_at(point_of(record));
    ++expansions;
    effort.expand();
    expand(record, cell, steps);
    if (std::max(std::abs(cell.x - last.x), std::abs(cell.y - last.y)) <= task.headings / 16 + 1)
      try_far_end(record);
  }
  return std::nullopt;
}

template class HeadingSearch<search::BucketQueue<std::uint32_t>>;
template class HeadingSearch<search::Heap<std::uint32_t>>;

}  // namespace vernier::directed
