#include "lib/search/grid_route/regions.hpp"

namespace vernier::grid_route {

Regions::Regions(std::shared_ptr<const Grid> grid, Context context) : grid_(std::move(grid)) {
  label(context);
}

bool Regions::known_apart(Ends ends) const {
  return revision_ == grid_->state().revision &&
         labels_.region_of(ends.start) != labels_.region_of(ends.goal);
}

void Regions::count_failure(Clock::duration time, Context context) {
  wasted_time_ += time;
  const double needed = std::chrono::duration<double>(labelling_time_).count();
  if (wasted_time_ >= labelling_time_ && context.time_left() > 4 * needed) label(context);
}

void Regions::label(Context context) {
  if (grid_->state().sparse) return;
  const Clock::time_point began = Clock::now();
  revision_.reset();
  if (!labels_.label(grid_->view(), [&] { return context.stopped(); })) return;
  revision_ = grid_->state().revision;
  labelling_time_ = Clock::now() - began;
  wasted_time_ = {};
}

}  // namespace vernier::grid_route
