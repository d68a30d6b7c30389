#include "lib/search/grid_route/reach_guard.hpp"

namespace vernier::grid_route {

ReachGuard::ReachGuard(std::shared_ptr<const Grid> grid, Context context) : grid_(std::move(grid)) {
  label(context);
}

bool ReachGuard::known_apart(Ends ends) const {
  return revision_ == grid_->state().revision &&
         labels_.region_of(ends.start) != labels_.region_of(ends.goal);
}

void ReachGuard::count_failure(Clock::duration time, Context context) {
  wasted_time_ += time;
  const double needed = std::chrono::duration<double>(labelling_time_).count();
  if (wasted_time_ >= labelling_time_ && context.time_left() > 4 * needed) label(context);
}

void ReachGuard::label(Context context) {
  if (grid_->state().sparse) return;
  const Clock::time_point began = Clock::now();
  revision_.reset();
  if (!labels_.label(grid_->view(), [&] { return context.stopped(); })) return;
  revision_ = grid_->state().revision;
  labelling_time_ = Clock::now() - began;
  wasted_time_ = {};
}

}  // namespace vernier::grid_route
