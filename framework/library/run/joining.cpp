#include "run/joining.hpp"

#include <algorithm>
#include <cmath>
#include <vernier/error.hpp>

namespace vernier::host {

void append_path(Path& whole, const Path& next) {
  if (whole.times.empty() != next.times.empty())
    throw Error(Status::invalid_path, "only a part of the path is timed");
  const auto is_near = [](double a, double b) { return std::abs(a - b) < 1e-9; };
  if (!whole.times.empty() &&
      !std::ranges::equal(std::span(whole.velocities).last(next.dimension),
                          std::span(next.velocities).first(next.dimension), is_near))
    throw Error(Status::invalid_path, "the velocity jumps where two parts of the path meet");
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
