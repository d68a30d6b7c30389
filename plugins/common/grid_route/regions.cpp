#include "common/grid_route/regions.hpp"

#include <algorithm>

namespace vernier::grid_route {

Regions::Regions(std::shared_ptr<const Grid> grid, Context context) : grid_(std::move(grid)) {
  label(context);
}

bool Regions::known_apart(Ends ends) const {
  return revision_ == grid_->state().revision && region_of(ends.start) != region_of(ends.goal);
}

void Regions::count_failure(Clock::duration time, Context context) {
  wasted_time_ += time;
  const double needed = std::chrono::duration<double>(labelling_time_).count();
  if (wasted_time_ >= labelling_time_ && context.time_left() > 4 * needed) label(context);
}

// No move cuts a corner, so cells are connected exactly when straight moves connect them.
void Regions::label(Context context) {
  if (grid_->state().sparse) return;
  const Clock::time_point began = Clock::now();
  const GridView view = grid_->view();
  revision_.reset();
  runs_.clear();
  row_starts_.assign(1, 0);
  for (int y = 0; y < view.frame.height; ++y) {
    if (y % 64 == 63 && context.stopped()) return;
    const float* row = view.costs + view.frame.index({0, y});
    const float* end = row + view.frame.width;
    for (const float* past = row;;) {
      const float* first = std::find_if(past, end, [](float cost) { return cost < blocked; });
      if (first == end) break;
      past = std::find(first, end, blocked);
      runs_.push_back({static_cast<int>(first - row), static_cast<int>(past - row),
                       static_cast<std::uint32_t>(runs_.size())});
    }
    row_starts_.push_back(static_cast<std::uint32_t>(runs_.size()));
    if (y > 0) join_with_row_above(y);
  }
  for (Run& run : runs_) run.region = runs_[run.region].region;
  revision_ = grid_->state().revision;
  labelling_time_ = Clock::now() - began;
  wasted_time_ = {};
}

void Regions::join_with_row_above(int y) {
  std::uint32_t above = row_starts_[y - 1];
  std::uint32_t below = row_starts_[y];
  while (above < row_starts_[y] && below < row_starts_[y + 1]) {
    if (runs_[above].x0 < runs_[below].x1 && runs_[below].x0 < runs_[above].x1) {
      const auto [first, second] = std::minmax({root(above), root(below)});
      runs_[second].region = first;
    }
    ++(runs_[above].x1 < runs_[below].x1 ? above : below);
  }
}

std::uint32_t Regions::root(std::uint32_t run) {
  while (runs_[run].region != run) run = runs_[run].region = runs_[runs_[run].region].region;
  return run;
}

std::uint32_t Regions::region_of(Cell cell) const {
  return std::partition_point(runs_.begin() + row_starts_[cell.y],
                              runs_.begin() + row_starts_[cell.y + 1],
                              [&](const Run& run) { return run.x1 <= cell.x; })
      ->region;
}

}  // namespace vernier::grid_route
