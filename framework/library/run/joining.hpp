// Joins the paths of steps that follow one another.
#pragma once

#include <vernier/path.hpp>

namespace vernier::host {

/// Appends a path that begins where `whole` ends. Two trajectories must be at rest there. If only
/// one of the two is timed, the result is not.
inline void append_path(Path& whole, const Path& next) {
  if (next.times.empty() || whole.times.empty()) whole = {whole.dimension, std::move(whole.values)};
  const auto replace_last = [](std::vector<double>& rows, const std::vector<double>& more,
                               std::size_t width) {
    rows.resize(rows.size() - width);
    rows.insert(rows.end(), more.begin(), more.end());
  };
  replace_last(whole.values, next.values, next.dimension);
  if (whole.times.empty()) return;
  replace_last(whole.velocities, next.velocities, next.dimension);
  replace_last(whole.accelerations, next.accelerations, next.dimension);
  const double delay = whole.times.back();
  whole.times.pop_back();
  for (const double time : next.times) whole.times.push_back(delay + time);
}

}  // namespace vernier::host
